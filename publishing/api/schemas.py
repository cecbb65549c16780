"""What the reading operations take and give."""

from datetime import datetime
from typing import Any, Literal

from ninja import Field, Schema
from pydantic import BaseModel, ConfigDict, create_model

from registry.formats import plain

LANGUAGE = "The language of `label`. It falls back to a related one, then to the vocabulary's own."
IRI = "The IRI, percent-encoded as a parameter."


class Failure(BaseModel):
    detail: str
    problems: list[str] = Field([], description="Each fault, where there are several.")


def answers(schema: Any, *failures: int, status: int = 200) -> dict[int, Any]:
    """The responses of an operation."""
    return {status: schema, **dict.fromkeys((400, 404, *failures), Failure)}


class Window(Schema):
    offset: int = Field(0, ge=0, le=10**9, description="How many to pass over.")
    limit: int = Field(100, ge=1, le=1000, description="How many to give.")


class Edition(Schema):
    release: int | None = Field(None, ge=1, description="The number of a release. The latest by default.")
    lang: str = Field("", description=LANGUAGE)


class Stretch(Edition):
    start: str = Field("", description="Where the page begins. Follow `next` rather than setting this.")
    limit: int = Field(100, ge=1, le=1000, description="How many to give.")


class Paged(BaseModel):
    next: str | None = Field(description="The address of the next page, if there is one.")


class Vocabulary(BaseModel):
    token: str
    title: str
    abbreviation: str
    description: str
    organization: str
    licence: str
    subject: str
    namespace: str
    language: str
    languages: list[str]
    release: int = Field(description="The number of the latest release.")
    published: datetime
    concepts: int
    url: str = Field(description="Its page.")
    graph: str = Field(description="The name of its graph at /sparql.")


class Vocabularies(Paged):
    count: int
    results: list[Vocabulary]


class Download(BaseModel):
    format: str
    media_type: str
    url: str
    size: int | None = Field(None, description="In bytes. Absent for a file that is made on request.")
    sha256: str | None = None


class Release(BaseModel):
    number: int
    published: datetime
    notes: str
    statistics: dict[str, Any]
    quality: list[dict[str, Any]] = Field(description="Each check, with its severity and count of findings.")
    waivers: list[dict[str, Any]]
    downloads: list[Download]
    report: str = Field(description="Its quality report with every finding, as JSON.")
    url: str = Field(description="Its page.")


class Releases(Paged):
    count: int
    results: list[Release]


class Summary(BaseModel):
    iri: str
    kind: Literal["concept", "scheme", "collection", "other"]
    label: str
    lang: str = Field(description="The language of `label`.")
    labels: dict[str, str] = Field(description="The preferred label in each language.")
    notation: str
    deprecated: bool
    has_children: bool
    url: str = Field(description="Its page.")


class Summaries(Paged):
    release: int
    results: list[Summary]


class Text(BaseModel):
    model_config = ConfigDict(extra="allow")
    text: str
    language: str = ""


_PLAIN: dict[str, Any] = {
    **{name: (list[Text], []) for name in plain.TEXTS if name != "hiddenLabel"},
    **{name: (list[str], []) for name in plain.LINKS},
}
Description = create_model(
    "Description",
    __config__=ConfigDict(extra="allow"),
    __doc__="A record of the plain JSON format, without hidden labels. Empty fields are left out.",
    iri=(str, ...),
    **_PLAIN,
)


class Resource(Summary):
    release: int
    successor: str = Field(description="The IRI of the concept that replaces it, if any.")
    description: Description  # type: ignore[valid-type]
    parts: list[dict[str, Any]] = Field(description="Its blank nodes, and its label and note resources.")


ChangeKind = Literal["added", "removed", "deprecated", "relabelled", "moved", "changed", "others"]


class Change(BaseModel):
    kind: ChangeKind
    iri: str
    label: str


class Changes(Paged):
    old: int
    new: int
    counts: dict[str, int]
    count: int
    results: list[Change]
    details: str = Field(description="A JSON file with each statement that came or went.")
