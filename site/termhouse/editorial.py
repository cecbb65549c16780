"""The pages that a new registry starts with."""


def create_first_pages() -> None:
    pass
