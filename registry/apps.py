"""The registry as a Django application."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext

from registry import i18n


class RegistryConfig(AppConfig):
    name = "registry"

    def ready(self) -> None:
        from registry.store.sql import pin_query_plans

        i18n.install(gettext)
        post_migrate.connect(pin_query_plans, sender=self)
