"""The workspace as a Django application."""

from typing import Any

from django.apps import AppConfig


class WorkflowsConfig(AppConfig):
    name = "workflows"

    def ready(self) -> None:
        from django.contrib.auth.signals import user_logged_in
        from django.urls import register_converter

        from registry.signals import vocabulary_changed
        from workflows.screens.parameters import Key
        from workflows.visitors import language

        register_converter(Key, "key")
        user_logged_in.connect(language.follow_sign_in)
        vocabulary_changed.connect(_follow_up)


def _follow_up(vocabulary: Any, **signal: Any) -> None:
    from workflows import submissions, upkeep

    submissions.settle(vocabulary)
    upkeep.request_refresh(vocabulary)
