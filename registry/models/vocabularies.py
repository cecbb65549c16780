"""Vocabularies as registered, and the files uploaded to them."""

import uuid
from functools import cached_property

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.formats.base import Notice, ReadOptions
from registry.models.people import Organization, User
from registry.models.states import State
from registry.rdf.schema import Schema

validate_iri = RegexValidator(
    r'\A[A-Za-z][A-Za-z0-9+.-]*:[^\s<>"{}|\\^`]+\Z',
    _("Give a full address without spaces, such as https://example.org/terms/."),
)
validate_language = RegexValidator(
    r"\A[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\Z", _("Give a language tag such as en, zh or pt-BR.")
)
validate_token = RegexValidator(
    r"\A[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?\Z",
    _(
        "A token has letters, digits, hyphens, dots and underscores, "
        "and starts and ends with a letter or digit."
    ),
)


class VocabularyQuerySet(models.QuerySet["Vocabulary"]):
    def public(self) -> "VocabularyQuerySet":
        return self.filter(release_number__gt=0, withdrawn=False)


class Vocabulary(models.Model):  # type: ignore[django-manager-missing]
    class Maturity(models.TextChoices):
        DEVELOPING = "developing", _("In development")
        MAINTAINED = "maintained", _("Maintained")
        CLOSED = "closed", _("No longer maintained")

    organization = models.ForeignKey(Organization, models.PROTECT, "vocabularies", verbose_name=_("owner"))
    token = models.CharField(
        _("token"),
        max_length=64,
        unique=True,
        validators=[validate_token],
        help_text=_("A short name for web addresses, such as soils. It cannot be changed later."),
    )
    title = models.CharField(_("name"), max_length=300)
    abbreviation = models.CharField(_("abbreviation"), max_length=50, blank=True)
    description = models.TextField(_("description"), blank=True)
    url = models.URLField(_("web page"), max_length=500, blank=True)
    community = models.CharField(_("developing community"), max_length=300, blank=True)
    maturity = models.CharField(_("status"), max_length=10, choices=Maturity, default=Maturity.MAINTAINED)
    base_domain = models.URLField(_("base domain"), max_length=300, blank=True)
    licence = models.CharField(_("licence"), max_length=300, blank=True)
    subject = models.CharField(_("subject field"), max_length=200, blank=True)

    schema_label = models.CharField(_("schema label"), max_length=300, blank=True)
    namespace_name = models.CharField(_("namespace name"), max_length=64, blank=True)
    namespace = models.CharField(_("namespace IRI"), max_length=500, blank=True, validators=[validate_iri])
    namespace_only = models.BooleanField(
        _("register only the concepts in this namespace"),
        default=False,
        help_text=_("Other concepts in a file are kept as references, and are not reviewed."),
    )
    documentation_url = models.URLField(_("documentation URL"), max_length=500, blank=True)
    documentation_note = models.TextField(_("documentation note"), blank=True)
    language = models.CharField(_("main language"), max_length=35, blank=True, validators=[validate_language])
    languages = models.JSONField(_("languages"), default=list, blank=True)
    identifier_pattern = models.CharField(_("identifier pattern"), max_length=50, default="c{number}")

    approvals_required = models.PositiveSmallIntegerField(
        _("approvals needed"), default=1, validators=[MinValueValidator(1), MaxValueValidator(9)]
    )
    review_months = models.PositiveSmallIntegerField(
        _("months until a qualified concept is reviewed again"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )

    state = models.CharField(
        _("state"), max_length=10, choices=State, default=State.INCOMPLETE, editable=False
    )
    withdrawn = models.BooleanField(default=False, editable=False)
    # The working copy is the records alive at `revision`; its top concepts are the roots of `listing`.
    revision = models.PositiveIntegerField(default=0, editable=False)
    listing = models.IntegerField(default=0, editable=False)
    release_number = models.PositiveIntegerField(_("latest release"), default=0, editable=False)
    last_identifier = models.PositiveBigIntegerField(default=0, editable=False)
    declarations = models.JSONField(default=dict, editable=False)
    prefixes = models.JSONField(default=dict, editable=False)
    read_options = models.JSONField(default=dict, editable=False)
    created = models.DateTimeField(_("created"), auto_now_add=True)
    modified = models.DateTimeField(_("last changed"), auto_now=True)

    objects = VocabularyQuerySet.as_manager()

    class Meta:
        ordering = ["title", "pk"]
        verbose_name = _("vocabulary")
        verbose_name_plural = _("vocabularies")

    def __str__(self) -> str:
        return self.title

    @property
    def schema(self) -> Schema:
        return Schema(self.declarations)

    @property
    def own_namespace(self) -> str:
        """The namespace that decides which concepts are its own; empty where the statements decide."""
        return self.namespace if self.namespace_only else ""

    @property
    def is_public(self) -> bool:
        return self.release_number > 0 and not self.withdrawn


def upload_path(upload: "Upload", name: str) -> str:
    """The user's file name never becomes a path."""
    return f"uploads/{upload.vocabulary_id}/{uuid.uuid4().hex}"


class Upload(models.Model):
    """A file as it arrived, kept whatever becomes of it."""

    class Status(models.TextChoices):
        RECEIVED = "received", _("Received")
        EXAMINED = "examined", _("Waiting for confirmation")
        IMPORTED = "imported", _("Imported")
        FAILED = "failed", _("Could not be imported")

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "uploads")
    user = models.ForeignKey(User, models.PROTECT, "+")
    file = models.FileField(upload_to=upload_path)
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    options = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status, default=Status.RECEIVED)
    summary = models.JSONField(default=dict)
    error = models.TextField(blank=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(**self.options)

    @cached_property
    def notices(self) -> list[Notice]:
        return [Notice(**notice) for notice in self.summary.get("notices", [])]


class Lease(models.Model):
    """A claim on long work, which lapses when its holder dies."""

    name = models.CharField(max_length=100, primary_key=True)
    holder = models.CharField(max_length=400)
    renewed = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
