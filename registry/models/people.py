"""Organizations, and the people who sign in."""

from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

OPERATOR = "Site operator"


class Organization(models.Model):
    class Status(models.TextChoices):
        APPLIED = "applied", _("Waiting for verification")
        VERIFIED = "verified", _("Verified")
        DECLINED = "declined", _("Declined")
        SUSPENDED = "suspended", _("Suspended")

    name = models.CharField(_("name"), max_length=200, unique=True)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.APPLIED)
    code_designator = models.CharField(_("international code designator"), max_length=4, blank=True)
    identifier = models.CharField(_("organization identifier"), max_length=100, blank=True)
    language = models.CharField(_("documentation language"), max_length=35, blank=True)
    country = models.CharField(_("country"), max_length=100, blank=True)
    address = models.TextField(_("address"), blank=True)
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    website = models.URLField(_("web site"), blank=True)
    created = models.DateTimeField(_("created"), auto_now_add=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("organization")
        verbose_name_plural = _("organizations")

    def __str__(self) -> str:
        return self.name

    @property
    def is_verified(self) -> bool:
        return self.status == self.Status.VERIFIED


class User(AbstractUser):
    """Users are deactivated and never deleted: history and flows refer to them."""

    class Expertise(models.TextChoices):
        NONE = "", _("Not an expert")
        APPLIED = "applied", _("Waiting for verification")
        VERIFIED = "verified", _("Verified")
        DECLINED = "declined", _("Declined")

    organization = models.ForeignKey(
        Organization, models.PROTECT, "members", verbose_name=_("organization"), null=True, blank=True
    )
    affiliation = models.ForeignKey(
        Organization,
        models.PROTECT,
        "affiliates",
        verbose_name=_("works for"),
        null=True,
        blank=True,
        help_text=_("An expert never reviews this organization's vocabularies."),
    )
    expert_status = models.CharField(_("expert"), max_length=10, choices=Expertise, blank=True)
    expertise = models.TextField(_("fields of expertise"), blank=True)
    is_authority = models.BooleanField(_("registration authority"), default=False)
    # The account that commands act as. It holds every role, and cannot sign in.
    is_operator = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def __str__(self) -> str:
        return gettext("Site operator") if self.is_operator else self.get_full_name() or self.username

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        """Everyone with an account enters the workspace; policies decide what they find there."""
        return (self.is_active and perm == "wagtailadmin.access_admin") or super().has_perm(perm, obj)
