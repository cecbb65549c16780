"""Everything that a user reads is marked for translation, and is translated."""

import ast
import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import polib
import pytest
from django.conf import settings
from django.utils import translation

ROOT = Path(__file__).parents[2]
SOURCES = ["registry", "qc", "search", "publishing", "workflows", "site", "templates"]
# The starting text of the editable pages, which has a file for each language.
FIRST_PAGES = ROOT / "templates/termhouse/first"
LANGUAGES = [code for code, _name in settings.LANGUAGES if code != "en"]
MARKERS = {"_", "gettext", "gettext_lazy", "gettext_noop"}
PLACEHOLDER = re.compile(r"%\(\w+\)[-.\d]*[a-zA-Z]|%[%sd]|\{[\w:]*\}|</?[a-z][^>]*>")
# Names of formats, products and keys, and the standard symbols of a thesaurus: the same in every language.
NAMES = re.compile(
    r"\b(API|CSV|Excel|IRI|JSON-LD|(JSON|XML)( Schema)?|N-Triples|PDF|RDF|SKOS|SPARQL|SSSOM|TSV|Termhouse"
    r"|Turtle|Alt|Ctrl|Enter|BT|CC|DEF|NT|RT|SN|UF|USE|abc)\b"
)


def files(*suffixes):
    return [path for name in SOURCES for path in (ROOT / name).rglob("*") if path.suffix in suffixes]


def catalogue(language):
    folder = ROOT / "site/termhouse/locale" / translation.to_locale(language)
    return polib.pofile(str(folder / "LC_MESSAGES/django.po"))


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    """The messages in today's sources, extracted from a copy of them."""
    if not shutil.which("xgettext"):
        pytest.skip("GNU gettext is not installed")
    copy = tmp_path_factory.mktemp("sources")
    for path in files(".py", ".html", ".txt"):
        target = copy / path.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    shutil.rmtree(copy / "site/termhouse/locale", ignore_errors=True)
    (copy / "locale").mkdir()
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    command = [sys.executable, "-I", "-m", "django", "makemessages", "--locale", "en"]
    subprocess.run(command, cwd=copy, env=environment, check=True)
    return polib.pofile(str(copy / "locale/en/LC_MESSAGES/django.po"))


def fault(entry):
    """What is wrong with a catalogue's entry, if anything."""
    if entry is None:
        return "missing"
    if entry.fuzzy:
        return "fuzzy"
    texts = list(entry.msgstr_plural.values()) or [entry.msgstr]
    if not all(text.strip() for text in texts):
        return "empty"
    wanted = set(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
    return "placeholders differ" if any(set(PLACEHOLDER.findall(text)) != wanted for text in texts) else ""


@pytest.mark.xdist_group("translation")
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_message_is_translated(messages, language):
    entries = {entry.msgid_with_context: entry for entry in catalogue(language) if not entry.obsolete}
    faults = [
        f"{message.occurrences[0][0]}: {problem}: {message.msgid}"
        for message in messages
        if (problem := fault(entries.get(message.msgid_with_context)))
    ]
    assert len(messages) > 2000
    assert not faults, "Run `make messages`, and translate:\n" + "\n".join(faults)


@pytest.mark.xdist_group("translation")
def test_extraction_misses_no_marked_text(messages):
    """xgettext does not see a call inside an f-string, nor can an f-string be a message."""
    known = {message.msgid for message in messages}
    missed = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in files(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS and node.args
        for text in node.args[:1]
        if isinstance(text, ast.JoinedStr) or (isinstance(text, ast.Constant) and text.value not in known)
    ]
    assert not missed


@pytest.mark.parametrize(
    ("fields", "problem"),
    [
        ({"msgstr": "第 %(number)s 版"}, ""),
        ({"msgstr": ""}, "empty"),
        ({"msgstr": "第 %(number)s 版", "flags": ["fuzzy"]}, "fuzzy"),
        ({"msgstr": "第 %(count)s 版"}, "placeholders differ"),
        ({"msgstr": "<b>第 %(number)s 版</b>"}, "placeholders differ"),
    ],
)
def test_a_faulty_translation_is_noticed(fields, problem):
    assert fault(polib.POEntry(msgid="Release %(number)s", **fields)) == problem


def test_the_compiled_catalogue_has_the_terms_of_the_field():
    terms = ["Expert", "Registration authority"]
    states = ["Incomplete", "Candidate", "Qualified", "Superseded", "Retired", "Published"]
    with translation.override("zh-hans"):
        shown = " ".join(translation.gettext(term) for term in terms + states)
    assert shown == "审核专家 注册机构 未完成 候选 合格 被替代 失效 已发布"


class UnmarkedText(HTMLParser):
    """Collects the words of a template that are seen or read aloud, and come from no template tag."""

    VERBATIM = ("code", "datalist", "kbd", "pre", "samp", "script", "style")
    ATTRIBUTES = ("alt", "aria-label", "data-confirm", "label", "placeholder", "title")
    TEMPLATE_SYNTAX = re.compile(
        r"{%\s*(blocktranslate|blocktrans|comment)\b.*?{%\s*end\1\s*%}|{%.*?%}|{{.*?}}|{#.*?#}", re.DOTALL
    )

    def __init__(self, source):
        super().__init__()
        self.words, self.verbatim = [], 0
        self.feed(self.TEMPLATE_SYNTAX.sub(" ", source))
        self.close()

    def handle_starttag(self, tag, attrs):
        self.verbatim += tag in self.VERBATIM
        is_button = tag == "input" and dict(attrs).get("type") in ("submit", "button")
        for name, value in attrs:
            if name in self.ATTRIBUTES or (is_button and name == "value"):
                self.collect(value or "")

    def handle_endtag(self, tag):
        self.verbatim -= tag in self.VERBATIM

    def handle_data(self, data):
        if not self.verbatim:
            self.collect(data)

    def collect(self, text):
        self.words += re.findall(r"[A-Za-z]{2,}", NAMES.sub(" ", text))


def test_templates_hold_no_unmarked_text():
    unmarked = {
        str(path.relative_to(ROOT)): " ".join(words)
        for path in files(".html", ".jinja", ".txt", ".svg")
        if path.is_relative_to(ROOT / "templates") and not path.is_relative_to(FIRST_PAGES)
        if (words := UnmarkedText(path.read_text("utf-8")).words)
    }
    assert not unmarked, "\n".join(f"{path}: {words}" for path, words in unmarked.items())


def test_the_first_pages_are_in_both_languages():
    english = {path.name.replace(".en.", ".zh.") for path in FIRST_PAGES.glob("*.en.html")}
    assert english
    assert english == {path.name for path in FIRST_PAGES.glob("*.zh.html")}


def test_unmarked_text_is_noticed():
    source = """<p title="Hint" class="wide">{% translate "Marked" %} plain {{ value }} <code>skos</code> JSON
        {% blocktranslate %}Marked too{% endblocktranslate %}<input type="submit" value="Send"></p>"""
    assert UnmarkedText(source).words == ["Hint", "plain", "Send"]
