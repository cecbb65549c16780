"""Sending a file, and correcting how it is read."""

import json
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.formats.base import ReadOptions
from registry.formats.tables.decoding import ENCODINGS
from registry.formats.tables.meanings import MEANINGS, meaning_name
from registry.formats.tables.model import LAYOUT_NAMES, Column, Layout, Role
from registry.models.vocabularies import validate_iri, validate_language

_LAYOUTS = (
    Layout.ROWS,
    Layout.TERMS,
    Layout.LEVELS,
    Layout.CODES,
    Layout.OUTLINE,
    Layout.TAGGED,
    Layout.RELATIONS,
    Layout.SKIP,
)
_LARGEST_CONTEXT = 4 * 2**20
_MOST_COLUMNS = 300
_SIGNS = [(",", _("Comma")), (";", _("Semicolon")), ("|", _("Vertical bar"))]
_IN_CELLS = [
    ("", _("Automatic")),
    *_SIGNS,
    ("/", _("Slash")),
    ("、", "、"),
    ("newline", _("Line break")),
    ("none", _("One value only")),
]
_BETWEEN_CELLS = [
    ("", _("Automatic")),
    *_SIGNS,
    ("\t", _("Tab")),
    ("none", _("Nothing: one term on each line")),
]


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=255)


def _language_field(label: Any, initial: str, help_text: Any = "") -> forms.CharField:
    widget = forms.TextInput({"list": "languages", "autocomplete": "off"})
    return forms.CharField(
        label=label,
        initial=initial,
        help_text=help_text,
        required=False,
        max_length=35,
        validators=[validate_language],
        widget=widget,
    )


def _choice_field(label: Any, initial: str, choices: list[Any]) -> forms.ChoiceField:
    """A choice made on the command line may be one that the list lacks."""
    extra = [] if initial in dict(choices) else [(initial, initial)]
    return forms.ChoiceField(label=label, initial=initial, choices=[*choices, *extra], required=False)


class ReadingForm(forms.Form):
    """Has the fields that the file calls for. Only what the user changes becomes a correction."""

    def __init__(
        self, options: ReadOptions, preview: dict[str, Any], *data: Any, asks_language: bool = False
    ) -> None:
        """With `asks_language`, that field stands beside the button that imports, and not among the rest."""
        super().__init__(*data)
        self.asks_language = asks_language
        self.options, self.address = options, preview.get("needs_context", "")
        self.sheets: list[dict[str, Any]] = []
        survey = preview.get("survey") or {}
        if self.address:
            self.fields["context"] = forms.FileField(label=_("JSON-LD context file"))
        elif survey or preview.get("error"):
            self._add_settings(survey, bool(preview.get("problems")))
        self.settings = [self[name] for name in self.fields if not (asks_language and name == "language")]
        for number, plan in enumerate(survey.get("plans", [])):
            self._add_sheet(f"sheet{number}", plan)

    def _add_settings(self, survey: dict[str, Any], problems: bool) -> None:
        options, table = self.options, self.options.table
        if survey:
            self.fields["language"] = _language_field(
                _("Language of the text"),
                options.language,
                _("For text whose language the file does not name: en, zh, fr…"),
            )
            self.fields["language"].widget.attrs["form"] = "reading"
        if survey.get("encoding") or not survey:
            found = ENCODINGS.get(survey.get("encoding", ""), survey.get("encoding", "").upper())
            automatic = (
                gettext("Automatic: %(found)s") % {"found": found}
                if found and not options.encoding
                else _("Automatic")
            )
            self.fields["encoding"] = _choice_field(
                _("Encoding"), options.encoding, [("", automatic), *ENCODINGS.items()]
            )
        if survey.get("encoding"):
            self.fields["separator"] = _choice_field(
                _("Between columns"), table.get("separator", ""), _BETWEEN_CELLS
            )
        if survey:
            self.fields["base"] = forms.CharField(
                label=_("Namespace for new IRIs"),
                initial=options.base,
                help_text=_("Leave it empty to use the vocabulary's own."),
                required=False,
                max_length=500,
                validators=[validate_iri],
            )
        if survey and (problems or table.get("unknown") or table.get("skip_problems")):
            self.fields["unknown"] = forms.BooleanField(
                label=_("Add parents and related terms that have no row"),
                initial=bool(table.get("unknown")),
                required=False,
            )
            self.fields["skip_problems"] = forms.BooleanField(
                label=_("Go on without the cells that cannot be read"),
                initial=bool(table.get("skip_problems")),
                required=False,
            )

    def _add_sheet(self, prefix: str, plan: dict[str, Any]) -> None:
        chosen = self.options.table.get("sheets", {}).get(plan["key"], {})
        layout = gettext(LAYOUT_NAMES[plan["layout"]])
        sheet: dict[str, Any] = {"plan": plan, "prefix": prefix, "layout_name": layout, "columns": []}
        fixed = plan["layout"] in (Layout.TERMHOUSE, Layout.SCHEME, Layout.PREFIXES)
        if not fixed:
            automatic = (
                _("Automatic") if plan["chosen"] else gettext("Automatic: %(found)s") % {"found": layout}
            )
            layouts = [("", automatic), *((name.value, _(LAYOUT_NAMES[name])) for name in _LAYOUTS)]
            sheet["layout"] = self._add(
                f"{prefix}-layout", _choice_field(_("Layout"), chosen.get("layout", ""), layouts)
            )
        if not fixed and plan["layout"] not in (Layout.SKIP, Layout.TAGGED):
            field = forms.IntegerField(
                label=_("Row of the headings (0 for none)"),
                initial=plan["header_row"],
                min_value=0,
                max_value=100_000,
                required=False,
            )
            sheet["header_row"] = self._add(f"{prefix}-header_row", field)
        meanings = [(str(meaning), _(name)) for meaning, name in MEANINGS.items()]
        for place, column in enumerate(Column(**values) for values in plan["columns"]):
            row: dict[str, Any] = {
                "column": column,
                "name": meaning_name(column),
                "unused": column.meaning == Role.IGNORE,
            }
            if place < _MOST_COLUMNS and not (fixed and column.certainty in (2, 3)):
                name, label = f"{prefix}-{column.letter}", column.header or column.letter
                choices = (
                    meanings if column.meaning in MEANINGS else [*meanings, (column.meaning, row["name"])]
                )
                fields = {
                    "meaning": _choice_field(
                        gettext("Meaning of %(column)s") % {"column": label}, column.meaning, choices
                    ),
                    "language": _language_field(
                        gettext("Language of %(column)s") % {"column": label}, column.language
                    ),
                    "separator": _choice_field(
                        gettext("Between the values of %(column)s") % {"column": label},
                        column.separator,
                        _IN_CELLS,
                    ),
                }
                for part, own in fields.items():
                    own.widget.attrs["aria-label"] = own.label
                    row[part] = self._add(f"{name}-{part}", own)
            sheet["columns"].append(row)
        self.sheets.append(sheet)

    def _add(self, name: str, field: forms.Field) -> forms.BoundField:
        self.fields[name] = field
        return self[name]

    def clean_context(self) -> Any:
        file = self.cleaned_data["context"]
        try:
            document = json.loads(file.read(_LARGEST_CONTEXT))
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or "\\u0000" in json.dumps(document):
            raise forms.ValidationError(_("This is not a JSON-LD context. It should be a small JSON file."))
        return document

    def corrected(self) -> ReadOptions:
        changed = {name: self.cleaned_data[name] for name in self.changed_data}
        options = replace(
            deepcopy(self.options),
            **{name: changed[name] for name in ("language", "encoding", "base") if name in changed},
        )
        if "context" in changed:
            options.contexts[self.address] = changed["context"]
        if "unknown" in changed:
            changed["unknown"] = "create" if changed["unknown"] else ""
        options.table |= {
            name: changed[name] for name in ("separator", "unknown", "skip_problems") if name in changed
        }
        for sheet in self.sheets:
            chosen = options.table.setdefault("sheets", {}).setdefault(sheet["plan"]["key"], {})
            _take(chosen, sheet, ("layout", "header_row"), changed)
            for row in sheet["columns"]:
                correction = chosen.setdefault("columns", {}).setdefault(row["column"].key, {})
                _take(correction, row, ("meaning", "language", "separator"), changed)
        options.table = _without_blanks(options.table)
        return options


def _take(
    choices: dict[str, Any], fields: dict[str, Any], parts: tuple[str, ...], changed: dict[str, Any]
) -> None:
    choices.update(
        {
            part: changed[fields[part].name]
            for part in parts
            if part in fields and fields[part].name in changed
        }
    )


def _without_blanks(choices: dict[str, Any]) -> dict[str, Any]:
    """A header row of 0 is a choice, and stays."""
    cleaned = {
        name: _without_blanks(value) if isinstance(value, dict) else value for name, value in choices.items()
    }
    return {name: value for name, value in cleaned.items() if value or type(value) is int}
