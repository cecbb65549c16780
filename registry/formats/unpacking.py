"""Takes files out of gzip, bzip2, xz, zip and tar, within the limits."""

import zlib
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from registry.errors import InputError
from registry.formats import limits
from registry.i18n import gettext as _

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma"}
_COMPRESSIONS |= {b"BZh%d%s" % (n, mark): "bz2" for n in range(1, 10) for mark in (b"1AY&SY", b"\x17rE8P")}
_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
_FREE_SIZE = 32 * 2**20
_MOST_LAYERS = 4


class Member(NamedTuple):
    """A file that is ready to be read, and the user's name for it."""

    path: Path
    name: str


class Unpacker:
    """Writes into `folder` under numbers: a name from an archive is never used as a path."""

    def __init__(self, folder: Path, packed_size: int) -> None:
        self._folder = folder
        self._packed_size = packed_size
        self._written = 0
        self._files = 0

    def members(self, path: Path, name: str) -> list[Member]:
        try:
            return list(self._members(Member(path, name), 0))
        except (InputError, MemoryError):
            raise
        except Exception as error:
            # Each archive module has errors of its own, and gzip and bz2 raise an OSError without a number.
            if isinstance(error, OSError) and error.errno not in (None, 22):
                raise
            cut_short = isinstance(error, EOFError | zlib.error)
            reason = _("it is damaged or incomplete") if cut_short else str(error)[:200]
            raise InputError(_("The file cannot be unpacked: %(reason)s.") % {"reason": reason}) from error

    def _members(self, file: Member, layer: int) -> Iterator[Member]:
        with file.path.open("rb") as stream:
            head = stream.read(512)
        compression = next((module for mark, module in _COMPRESSIONS.items() if head.startswith(mark)), None)
        if compression:
            inner = self._decompress(file, compression)
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            inner = self._unzip(file)
        elif head[257:263] in (b"ustar\x00", b"ustar "):
            inner = self._untar(file)
        else:
            yield file
            return
        if layer >= _MOST_LAYERS:
            raise InputError(_("The file is an archive within too many other archives."))
        for member in inner:
            yield from [member] if member is file else self._members(member, layer + 1)

    def _decompress(self, file: Member, module: str) -> Iterator[Member]:
        name = file.name.rpartition(".")[0] if file.name.lower().endswith(_SUFFIXES) else file.name
        with file.path.open("rb") as packed, import_module(module).open(packed) as stream:
            yield self._copy(stream, name, packed)

    def _unzip(self, file: Member) -> Iterator[Member]:
        import zipfile

        with zipfile.ZipFile(file.path) as archive:
            entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
            limits.ARCHIVE_FILES.check(len(entries))
            self._check(self._written + sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & 1 for entry in entries):
                raise InputError(_("The archive is locked with a password. Save it again without one."))
            if _WORKBOOK_PARTS.intersection(archive.namelist()):
                # Read through once: a part that is larger than it claims fails its checksum here.
                if archive.testzip():
                    raise EOFError
                yield file
                return
            for entry in entries:
                if not entry.is_dir() and not _is_clutter(entry.filename):
                    with archive.open(entry) as stream:
                        yield self._copy(stream, entry.filename)

    def _untar(self, file: Member) -> Iterator[Member]:
        import tarfile

        with tarfile.open(file.path, "r:") as archive:
            for entry in archive:
                if entry.isfile() and not _is_clutter(entry.name) and (stream := archive.extractfile(entry)):
                    yield self._copy(stream, entry.name)

    def _copy(self, stream: IO[bytes], name: str, packed: IO[bytes] | None = None) -> Member:
        """With `packed`, the ratio so far counts too: a large bomb need not be read far."""
        self._files += 1
        limits.ARCHIVE_FILES.check(self._files)
        path = self._folder / str(self._files)
        with path.open("wb") as copy:
            while block := stream.read(2**20):
                self._written += len(block)
                self._check(self._written)
                copy.write(block)
                if packed and copy.tell() > _FREE_SIZE:
                    limits.PACKING_RATIO.check(copy.tell() / packed.tell())
        return Member(path, name)

    def _check(self, size: int) -> None:
        limits.UNPACKED_SIZE.check(size)
        if size > _FREE_SIZE:
            limits.PACKING_RATIO.check(size / self._packed_size)


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    hidden = any(part.startswith((".", "__MACOSX", "~$")) and part != ".." for part in parts)
    return hidden or name.endswith(("Thumbs.db", "desktop.ini"))
