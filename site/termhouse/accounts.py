"""The accounts that a start makes, each with a generated password."""

import secrets
from typing import NamedTuple

from django.db import transaction

from registry.actions import people
from registry.models import User


class SignIn(NamedTuple):
    role: str
    username: str
    password: str


def with_new_password(role: str, user: User) -> SignIn:
    password = secrets.token_urlsafe(12).replace("-", "x").replace("_", "y")
    user.set_password(password)
    user.save()
    return SignIn(role, user.username, password)


@transaction.atomic
def first_authority() -> list[SignIn]:
    """Made on the first start only. The password is shown this once, and is not kept."""
    if User.objects.filter(is_authority=True).exists():
        return []
    user = User(username="authority", first_name="Registration authority", is_authority=True)
    sign_in = with_new_password("Registration authority", user)
    people.appoint_authority(user, user)
    return [sign_in]
