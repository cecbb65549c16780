"""Sample content."""

from termhouse import accounts


def install():
    return accounts.first_authority()
