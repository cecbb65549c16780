"""The first start."""

from django.contrib.auth import authenticate
from django.test import RequestFactory

from registry.models import Organization, User, Vocabulary
from termhouse import accounts


def test_the_first_start_makes_the_authoritys_account_and_nothing_else(db):
    [(_role, username, password)] = accounts.first_authority()
    user = authenticate(RequestFactory().get("/"), username=username, password=password)
    assert user.is_authority and list(User.objects.all()) == [user]
    assert not Organization.objects.exists() and not Vocabulary.objects.exists()
    assert accounts.first_authority() == []
