"""The manual keeps up with the product."""

import re

from termhouse.cli import COMMANDS
from tests.support import ROOT

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
PACKAGES = ("site", "registry", "qc", "search", "publishing", "workflows")
# How `serve` speaks to its own web server.
INTERNAL = {"TERMHOUSE_PARENT"}


def test_every_setting_is_documented(settings):
    source = "".join(path.read_text("utf-8") for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    used = set(re.findall(r'"(TERMHOUSE_[A-Z_]*[A-Z]|[A-Z]+_URL)"[,)\]]', source)) - INTERNAL
    used |= {f"TERMHOUSE_RATE_{name.upper()}" for name in settings.RATE_LIMITS}
    assert len(used) > 20
    assert {name for name in used if f"`{name}" not in "".join(PAGES.values())} == set()


def test_every_command_is_documented():
    assert [name for name in COMMANDS if f"`termhouse {name}" not in PAGES[ROOT / "docs/commands.md"]] == []


def test_the_readme_lists_every_page():
    assert [
        p.name
        for p in PAGES
        if p.parent.name == "docs" and f"(docs/{p.name})" not in PAGES[ROOT / "README.md"]
    ] == []


def test_every_link_leads_somewhere():
    broken = []
    for path, text in PAGES.items():
        for target, anchor in re.findall(r"\]\((?![a-z]+:)([^)#]*)#?([^)]*)\)", text):
            page = (path.parent / target).resolve() if target else path
            headings = re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE)
            anchors = {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
            if not page.exists() or (anchor and anchor not in anchors):
                broken.append((path.name, target, anchor))
    assert broken == []
