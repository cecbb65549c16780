"""Backups, restoring them, and the doctor."""

import zipfile

import pytest

from publishing.models import Dump
from registry.errors import InputError
from registry.models import Content, Root, Term, Upload
from registry.progress import silent
from termhouse.keeping import backups, diagnosis


def faults():
    return [fault for examine in diagnosis.EXAMINATIONS.values() for fault in examine() if fault.serious]


def test_the_doctor_finds_each_kind_of_damage_and_nothing_else(world):
    vocabulary = world.published()
    world.run_jobs()
    assert faults() == []
    Content.objects.filter(record=world.record(vocabulary, "cat")).update(statements=b"[]")
    dump = Dump.objects.get(format="turtle")
    with open(dump.file.path, "r+b") as file:
        file.truncate(40)
    upload = Upload.objects.get()
    upload.file.storage.delete(upload.file.name)
    Root.objects.filter(listing=-1).delete()
    Term.objects.update(sort_key=b"?")
    assert [fault.what for fault in faults()] == [
        "The statements of http://example.org/cat in animals do not match their checksum.",
        "The turtle download of release animals 1 is missing or damaged.",
        "The upload upload.ttl of animals is missing or damaged.",
        "The top concepts of animals are not listed.",
        "The terms of animals were sorted by other rules.",
    ]
    assert dump.file.name in faults()[1].remedy


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"notes.txt": "hello"}, "not a whole Termhouse backup"),
        ({backups.MANIFEST: '{"format": 99}'}, "later version"),
        (
            {backups.MANIFEST: '{"format": 1, "migrations": [["registry", "9999_future"]]}'},
            "registry.9999_future",
        ),
    ],
)
def test_what_is_no_usable_backup_is_refused(db, tmp_path, members, message):
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    with pytest.raises(InputError, match=message):
        backups.restore(tmp_path / "backup.zip", silent)
