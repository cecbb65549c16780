"""Writes docs/checks.md from the declarations of the checks: `python -m qc.manual`."""

from collections.abc import Iterator
from pathlib import Path

from qc.catalogue import all_checks, by_topic
from qc.fixes import REMEDIES

PAGE = Path(__file__).resolve().parents[1] / "docs" / "checks.md"


def _lines() -> Iterator[str]:
    yield "# The checks\n"
    yield "This page is made from the checks' declarations, by `python -m qc.manual`."
    yield "Severities are defaults. [Quality control](quality.md) says how to run and set the checks."
    for topic, checks in by_topic(all_checks().values()).items():
        yield f"\n## {topic.title}\n"
        yield "| Check | Title | Severity | Fix |\n|---|---|---|---|"
        for check in checks:
            fix = REMEDIES[check.name].title if check.name in REMEDIES else ""
            yield f"| [`{check.name}`](#{check.name}) | {check.title} | {check.severity} | {fix} |"
        for check in checks:
            yield f"\n### {check.name}\n\n{check.finds}\n"
            yield f"- **Why it matters.** {check.why}\n- **How to mend it.** {check.mend}"
            if check.needs:
                yield f"- **Runs only with** {check.needs}."


def text() -> str:
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
