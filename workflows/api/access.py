"""Who is calling, and what they may reach."""

from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja.security import HttpBearer

from publishing.api import schemas
from registry import policies
from registry.models import User, Vocabulary
from workflows import tokens


class Call(HttpRequest):
    """A request with a working token."""

    auth: User


class Token(HttpBearer):
    """Sessions count for nothing here, so no other site can make a browser act."""

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        return tokens.holder(token.strip())


def answers(schema: Any, *failures: int, status: int = 200) -> dict[int, Any]:
    return schemas.answers(schema, 401, 403, *failures, status=status)


def vocabulary_of(request: Call, token: str) -> Vocabulary:
    return get_object_or_404(policies.viewable(request.auth).select_related("organization"), token=token)
