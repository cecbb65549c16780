"""Every failure as JSON of one shape: `detail`, and `problems` where there are several."""

from collections.abc import Iterable

from django.core.exceptions import (
    BadRequest,
    PermissionDenied,
    SuspiciousOperation,
    ValidationError,
)
from django.http import Http404, HttpRequest, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.utils.translation import gettext as _
from ninja import errors

from publishing.finding.limits import status_of
from registry.errors import InputError, TermhouseError, Unavailable

EXPECTED = (
    *(TermhouseError, ValidationError, PermissionDenied, Http404),
    *(BadRequest, SuspiciousOperation, MultiPartParserError),
    *(errors.ValidationError, errors.HttpError, errors.AuthenticationError),
)


def failure(
    status: int, detail: str, problems: Iterable[str] = (), headers: dict[str, str] | None = None
) -> JsonResponse:
    return JsonResponse({"detail": detail, "problems": list(problems)}, status=status, headers=headers)


def not_found(request: HttpRequest) -> JsonResponse:
    return failure(404, _("There is nothing at this address, or it is not yours to see."))


def _invalid(problems: list[str]) -> JsonResponse:
    return failure(400, problems[0], problems)


def explain(request: HttpRequest, error: Exception) -> JsonResponse:
    match error:
        case Http404():
            return not_found(request)
        case errors.AuthenticationError():
            message = _("Send a valid token in the header “Authorization: Bearer …”.")
            return failure(401, message, headers={"WWW-Authenticate": "Bearer"})
        case PermissionDenied():
            return failure(403, _("You do not have the right to do this."))
        case errors.ValidationError():
            return _invalid([f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors])
        case ValidationError() if hasattr(error, "error_dict"):
            return _invalid(
                [f"{name}: {text}" for name, texts in error.message_dict.items() for text in texts]
            )
        case ValidationError():
            return _invalid(error.messages)
        case InputError():
            return failure(400, error.message, error.problems)
        case Unavailable():
            status, headers = status_of(error)
            return failure(status, str(error), headers=headers)
        case TermhouseError():
            return failure(409, str(error))
        case errors.HttpError() if not isinstance(error.__cause__, InputError):
            return failure(error.status_code, str(error))
    return failure(400, str(error.__cause__ or error))
