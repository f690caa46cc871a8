"""What is kept of each file's last run. It is a note beside the log, and no part of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import count
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from consumers.log.store import Store
from consumers.log.writer import Outcome
from domain.core.command import Command, digest
from domain.core.errors import Damaged
from domain.core.times import LocalTime
from domain.editions.adoption import AdoptRulebook

FILE_RUNS, FILE_REFUSALS = "file_run", "file_refusals"
DIGEST_LENGTH = 20

Note = TypeVar("Note")


def short_digest(content: object) -> str:
    return digest(content)[:DIGEST_LENGTH]


class Line(NamedTuple):
    """A command as a file has it. It is `named` if its id was written there."""

    command: Command
    id: str
    digest: str
    named: bool

    @property
    def key(self) -> str:
        """What makes it the same line in another version of the file."""
        return self.id if self.named else self.digest

    def ids(self) -> Iterator[str]:
        """Its own id, and then others, for when that is taken."""
        yield self.id
        yield from (f"{self.id}-{number}" for number in count(2))


@dataclass(frozen=True)
class File:
    path: PurePath
    lines: Sequence[Line]

    def placed(self, local: LocalTime) -> "File":
        """With its times as the log will have them, once the file's own rulebooks are adopted."""
        lines = []
        for line in self.lines:
            if local.changes or isinstance(line.command, AdoptRulebook):
                command = line.command.placed(local)
                line = line._replace(
                    command=command, digest=command.encoded().digest[:DIGEST_LENGTH]
                )
                if isinstance(command, AdoptRulebook) and command.at:
                    local = local.moved(command.at, command.time_zone)
            lines.append(line)
        return File(self.path, lines)

    @cached_property
    def fingerprint(self) -> str:
        return digest([(x.id, x.digest, *x.command.conditions()) for x in self.lines])


class Logged(NamedTuple):
    """A file's line that the log holds under `id`."""

    id: str
    digest: str
    # The line's `key`, where that is not its digest.
    name: str | None = None
    # Whether it has left the file, and a warning has said so.
    left_behind: bool = False

    @property
    def key(self) -> str:
        return self.name or self.digest


@dataclass
class LastRun:
    path: str
    # In the order in which the log has them.
    lines: list[Logged] = field(default_factory=list)


@dataclass
class RefusalsNote:
    """The refusals of one batch, by line. They hold for this version, while the log ends here."""

    fingerprint: str
    position: int
    outcomes: dict[int, Outcome]
    digests: list[str]


def last_run(store: Store, file: File) -> LastRun | None:
    """That of this path, or of a namesake elsewhere that shares a command, and so has moved."""
    if note := store.note(FILE_RUNS, _key(file.path)):
        return _read(LastRun, note)
    digests = {line.digest for line in file.lines}
    namesakes = runs(store, f"{short_digest(text(file.path.name))}/")
    shared = [(len(digests.intersection(x.digest for x in run.lines)), run) for run in namesakes]
    most, run = max(shared, key=lambda pair: pair[0], default=(0, None))
    return run if most else None


def runs(store: Store, prefix: str = "") -> Iterator[LastRun]:
    return (_read(LastRun, note) for _, note in store.notes(FILE_RUNS, prefix))


def keep_run(store: Store, path: PurePath, lines: list[Logged]) -> None:
    store.put_note(FILE_RUNS, _key(path), _adapter(LastRun).dump_json(LastRun(text(path), lines)))


def refusals(store: Store, path: PurePath) -> dict[int, RefusalsNote]:
    """By the line with which each batch starts."""
    notes = store.notes(FILE_REFUSALS, f"{_key(path)}/")
    return {int(key.rpartition("/")[2]): _read(RefusalsNote, note) for key, note in notes}


def keep_refusals(store: Store, path: PurePath, start: int, kept: RefusalsNote | None) -> None:
    note = _adapter(RefusalsNote).dump_json(kept) if kept else None
    store.put_note(FILE_REFUSALS, f"{_key(path)}/{start}", note)


def _key(path: PurePath) -> str:
    return f"{short_digest(text(path.name))}/{short_digest(text(path))}"


def text(path: PurePath | str) -> str:
    """A file's name need not be valid Unicode."""
    return str(path).encode(errors="backslashreplace").decode()


def _read(kind: type[Note], note: bytes) -> Note:
    try:
        read: Note = _adapter(cast(type, kind)).validate_json(note)
        return read
    except ValidationError:
        raise Damaged("the note of an earlier run of a file cannot be read") from None


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
