"""What a bundle holds, and reading one that nobody vouches for. See docs/audit.md."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from lzma import LZMAError
from pathlib import Path
from typing import IO, Annotated, Any, Literal
from zipfile import BadZipFile, ZipFile

from pydantic import Field, StringConstraints, ValidationError
from pydantic_core import from_json

from domain.core.errors import Damaged, Malformed
from domain.core.values import Frozen, Text
from domain.model.clearing_house import RulebookAdopted
from domain.record import Record

FORMAT = 1
MANIFEST, SIGNATURE = "manifest.json", "manifest.sig"
EVENTS, COMMANDS = "events.jsonl", "commands.jsonl"

# No file is read whole, and no line, beyond this. A small archive can unpack to any size.
MAX_PART_BYTES = 256 * 1024 * 1024
MAX_MANIFEST_BYTES = 65_536

_Hex = Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]
_UNPACKING = (BadZipFile, EOFError, zlib.error, LZMAError, RuntimeError, OSError, ValueError)


class Manifest(Frozen):
    """The signed head. Its hash stands for every event, and they for every other file."""

    format: Literal[1]
    log: Annotated[str, StringConstraints(pattern="^[!-~]{0,200}$")]
    position: int = Field(ge=0)
    hash: _Hex
    exported_at: datetime
    exported_with: Text
    signer: _Hex


def bulk_name(hash: str) -> str:
    return f"bulk/{hash}"


def rulebook_in(record: Record[Any], stored: bytes) -> tuple[str, Any] | None:
    """The name and content of the readable copy of the rulebook that an event adopts."""
    if not isinstance(record.data, RulebookAdopted):
        return None
    return f"rulebooks/{record.position}.json", from_json(stored)["data"]["rulebook"]


class Bundle:
    """A ZIP archive, or the folder that it unpacks to."""

    def __init__(self, names: list[str], opener: Callable[[str], IO[bytes]]) -> None:
        self._names, self._open = set(names), opener
        if len(self._names) < len(names):
            raise Damaged("the bundle holds two files of one name")
        self.unread = set(names)

    def read(self, name: str, limit: int = MAX_PART_BYTES) -> bytes:
        with self._file(name) as file:
            return _within(limit, name, file.read(limit + 1))

    def lines(self, name: str, limit: int = MAX_PART_BYTES) -> Iterator[bytes]:
        with self._file(name) as file:
            while line := file.readline(limit + 2):
                yield _within(limit, f"a line of {name}", line.removesuffix(b"\n"))

    @contextmanager
    def _file(self, name: str) -> Iterator[IO[bytes]]:
        if name not in self._names:
            raise Damaged(f"the bundle has no {name}")
        self.unread.discard(name)
        try:
            with self._open(name) as file:
                yield file
        except _UNPACKING as error:
            raise Damaged(f"{name} cannot be unpacked: {error}") from None


def _within(limit: int, what: str, content: bytes) -> bytes:
    if len(content) > limit:
        raise Damaged(f"{what} is longer than the limit of {limit:,} bytes")
    return content


@contextmanager
def open_bundle(path: Path) -> Iterator[Bundle]:
    if path.is_dir():
        if not (path / MANIFEST).is_file():
            raise Malformed(f"{path}: not a bundle, since it has no {MANIFEST}")
        names = [each.relative_to(path).as_posix() for each in path.rglob("*") if each.is_file()]
        yield Bundle(names, lambda name: (path / name).open("rb"))
        return
    with path.open("rb") as file:
        try:
            archive = ZipFile(file)
        except _UNPACKING:
            raise Malformed(f"{path}: not a bundle, or only a part of one") from None
        names = [name for name in archive.namelist() if not name.endswith("/")]
        if MANIFEST not in names:
            raise Malformed(f"{path}: not a bundle, since it has no {MANIFEST}")
        yield Bundle(names, archive.open)


def read_manifest(content: bytes) -> Manifest:
    try:
        return Manifest.model_validate_json(content)
    except ValidationError as error:
        fault = error.errors()[0]
        if fault["loc"] == ("format",) and type(fault["input"]) is int and fault["input"] > FORMAT:
            raise Malformed(
                f"the bundle has format {fault['input']}, and this version of Backstop reads up "
                f"to {FORMAT}; upgrade Backstop to audit it"
            ) from None
        place = ".".join(map(str, fault["loc"]))
        raise Damaged(f"{MANIFEST} cannot be read: {place!r:.80} {fault['msg']}") from None
