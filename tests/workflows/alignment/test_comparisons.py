import io

import openpyxl
import pytest
from django.core.exceptions import ValidationError

from registry.alignment.models import Comparison
from tests.workflows.alignment.zoo import url
from workflows.screens.alignment.forms import LevelsField


def compare(world):
    world.client(world.submitter).post(
        url("comparisons"), {"first": "animals", "second": "zoo", "threshold": 0.7}
    )
    world.run_jobs(upkeep=False)
    return Comparison.objects.get()


def test_a_comparison_is_saved_exported_and_run_again(world, animals, zoo):
    pk, client = compare(world).pk, world.client(world.submitter)
    page = client.get(url("comparison", pk, kind="only-second"))
    assert [count for _kind, _caption, count in page.context["tabs"]] == [4, 0, 1, 1]
    assert "Fish &lt;b&gt;" in page.content.decode()
    book = openpyxl.load_workbook(io.BytesIO(client.get(url("comparison-export", pk)).getvalue()))
    assert [cell.value for cell in book["Levels"][3]] == [2, 2, 1, 0, 1, 2, 1, 0, 1]
    world.edit(animals, ':fish a skos:Concept ; skos:prefLabel "fish b"@en ; skos:broader :animal .')
    client.post(url("comparison-run", pk), {"first_levels": "1-2", "second_levels": "1, 2", "threshold": 0.9})
    world.run_jobs(upkeep=False)
    assert [count for *_names, count in client.get(url("comparison", pk)).context["tabs"]] == [3, 0, 1, 0]
    client.post(url("comparison-delete", pk))
    assert not Comparison.objects.exists()


def test_who_sees_and_changes_a_comparison(world, animals, zoo):
    pk = compare(world).pk
    colleague = world.person("colleague", organization=world.organization)
    for user, seeing, changing in [
        (None, 302, 302),
        (world.applicant, 403, 403),
        (world.outsider, 404, 404),
        (world.expert, 404, 404),
        (colleague, 200, 403),
        (world.authority, 200, 403),
    ]:
        client = world.client(user)
        assert {client.get(url(name, pk)).status_code for name in ("comparison", "comparison-export")} == {
            seeing
        }
        assert {client.post(url(f"comparison-{name}", pk)).status_code for name in ("run", "delete")} == {
            changing
        }
    form = {"first": "animals", "second": "zoo", "threshold": 0.7}
    assert "first" in world.client(world.outsider).post(url("comparisons"), form).context["form"].errors


def test_levels_as_people_write_them():
    field = LevelsField("")
    assert [field.clean(text) for text in ("", "1 – 3, 5", "２，４")] == [[], [1, 2, 3, 5], [2, 4]]
    for text in ("0", "3-1", "1-99999", "top"):
        with pytest.raises(ValidationError):
            field.clean(text)
