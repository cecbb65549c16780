"""What the operations that need a token take and give."""

from datetime import datetime
from typing import Any, Literal

from ninja import Field, Schema
from pydantic import BaseModel, ConfigDict

from publishing.api.schemas import Paged

_PAGE = "The page in the workspace."


class Caller(BaseModel):
    name: str
    organization: str


class Registration(BaseModel):
    """What is left out is filled in from the first file, where that says it."""

    model_config = ConfigDict(extra="forbid")
    token: str = Field(max_length=64, description="A short name for web addresses.", examples=["soils"])
    title: str = ""
    abbreviation: str = ""
    description: str = ""
    url: str = ""
    community: str = ""
    licence: str = ""
    subject: str = ""
    namespace: str = ""
    namespace_only: bool = Field(False, description="Register only the concepts in the namespace.")
    language: str = Field("", description="The main language, such as en or zh.")
    identifier_pattern: str = "c{number}"


class WorkingCopy(BaseModel):
    token: str
    title: str
    organization: str
    state: str
    revision: int
    incomplete: int = Field(description="How many of its resources have yet to be submitted.")
    release: int = Field(description="The number of the latest release, or 0.")
    withdrawn: bool
    page: str = Field(description=_PAGE)


class WorkingCopies(Paged):
    count: int
    results: list[WorkingCopy]


class Job(BaseModel):
    id: int
    title: str
    status: Literal["waiting", "running", "done", "failed", "cancelled"]
    finished: bool
    step: str
    percent: int
    error: str
    created: datetime
    url: str = Field(description="Ask here until `finished` is true.")
    result: str | None = Field(description="The address of its upload, report or submission.")


class Reading(Schema):
    """Choices that are not given are those of the vocabulary's last import."""

    base: str | None = Field(None, max_length=500, description="For relative IRIs, and those of a table.")
    language: str | None = Field(None, max_length=35, description="Of a table's text, where it names none.")
    encoding: str | None = Field(None, max_length=30, description="Such as gb18030.")
    table: str | None = Field(None, description="Corrections to a table's layout and columns, as JSON.")
    confirm: bool = Field(False, description="Import a table or a new edition without a preview.")


class Upload(BaseModel):
    id: int
    name: str
    size: int
    sha256: str
    status: Literal["received", "examined", "imported", "failed"] = Field(
        description="An `examined` file waits for confirmation."
    )
    error: str
    notices: list[str] = Field(description="What was repaired or assumed.")
    summary: dict[str, Any] = Field(description="What was read, and what it adds, changes and removes.")
    preview: dict[str, Any] = Field(description="How a table was understood.")
    job: Job | None
    url: str
    page: str = Field(description=_PAGE)


class FileChoices(Schema):
    checks: str = Field("", description="Names of checks, with commas between them. The usual by default.")
    namespace: str = Field("", description="Report only on the concepts whose IRI begins with this.")
    every_concept: bool = Field(False, description="Also report on concepts that the file only refers to.")
    encoding: str = ""
    settings: str = Field("{}", description='Settings of the checks, as JSON: `{"similarity": 0.9}`.')


class Finding(BaseModel):
    check: str
    severity: str
    message: str
    resources: list[str]
    label: str = Field(description="The label of the first resource.")


class Report(Paged):
    id: int
    totals: dict[str, int] = Field(description="Findings by severity, and those that are new or mended.")
    checks: list[dict[str, Any]] = Field(description="Each check, with its severity and count of findings.")
    statistics: dict[str, Any]
    count: int
    results: list[Finding] = Field(description="The gravest first.")
    page: str = Field(description=_PAGE)


class Submitting(BaseModel):
    model_config = ConfigDict(extra="forbid")
    iris: list[str] | None = Field(None, description="By default, everything that is incomplete.")
    note: str = Field("", max_length=5000, description="For the reviewers.")


class Submission(BaseModel):
    id: int
    step: Literal["check", "mend", "review", "publish", "published", "closed"] = Field(
        description="`check` is at the gate, and `mend` is blocked by findings."
    )
    note: str
    size: int
    release: int | None = Field(description="The release in which it was published.")
    blocker_count: int
    blockers: list[Finding] = Field(description="The first 1,000 findings that keep it from review.")
    job: Job | None
    url: str
    page: str = Field(description=_PAGE)
