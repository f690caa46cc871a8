"""Files of commands: YAML or JSON with a `commands` list, or JSON Lines."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any

from consumers.runs.memory import DIGEST_LENGTH, File, Line
from domain.core.command import Command, digest
from domain.core.errors import Malformed, suggestion
from domain.corrections.correct import with_each_given
from domain.parsing import MAX_FAULTS, Fault, Invalid, Place, parse_command
from infra.files.documents import Document, parse_document, parse_json, read_text

# Given a command as written, less its `file`, and the path of that file, returns the command
# with the file's content in place. Only files of commands have these: no server reads a path.
FileReader = Callable[[dict[str, Any], Path], dict[str, Any]]

_KEYS = ("title", "commands", "expect")


@dataclass(slots=True)
class Entry:
    """A command, and where it was written."""

    command: Command
    document: Document
    place: Place
    # Of the command's content, and whether its id was written in the file.
    digest: str = ""
    named: bool = True

    @property
    def where(self) -> str:
        return self.document.where(self.place)


@dataclass(frozen=True)
class CommandFile:
    name: str
    entries: list[Entry]
    title: str | None = None
    expect: dict[str, Any] | None = None

    def to_run(self) -> File:
        lines = [Line(x.command, x.command.id or "", x.digest, x.named) for x in self.entries]
        return File(Path(self.name).resolve(), lines)


def read_command_file(
    path: Path, readers: Mapping[str, FileReader], folder: Path | None = None
) -> CommandFile:
    """Check the form of every command, and give each its business time and its id."""
    name, text = str(path), read_text(path)
    folder = folder or path.parent
    if _is_json_lines(path, text):
        return CommandFile(name, _entries(_lines(name, text), readers, folder))
    return command_file(parse_document(text, name), readers, folder)


def command_file(
    document: Document, readers: Mapping[str, FileReader], folder: Path
) -> CommandFile:
    data = document.data
    if not isinstance(data, dict):
        raise Malformed(f"{document.name}: expected a `commands` list, or one JSON command a line")
    faults = [
        Fault((key,), f"is not a field here{suggestion(key[:80], _KEYS)}")
        for key in data
        if key not in _KEYS
    ]
    for key, kind, plainly in (
        ("commands", list, "a list"),
        ("title", str | None, "text"),
        ("expect", dict | None, "part of a state document"),
    ):
        if not isinstance(data.get(key), kind):
            faults.append(Fault((key,), f"must be {plainly}" if key in data else "is missing"))
    if faults:
        raise document.explain(Invalid(faults))
    written = ((each, document, ("commands", at)) for at, each in enumerate(data["commands"]))
    entries = _entries(written, readers, folder)
    return CommandFile(document.name, entries, data.get("title"), data.get("expect"))


def _is_json_lines(path: Path, text: str) -> bool:
    if path.suffix.lower() in (".jsonl", ".ndjson"):
        return True
    try:
        first = parse_json(text.lstrip().partition("\n")[0], "").data
    except Malformed:
        return False
    return isinstance(first, dict) and "type" in first


def _lines(name: str, text: str) -> Iterator[tuple[Any, Document, Place]]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            # Only the place is kept, so that a long file is not held twice.
            yield parse_json(line, name, number).data, Document(name, "", None, number), ()


def _entries(
    written: Iterable[tuple[Any, Document, Place]], readers: Mapping[str, FileReader], folder: Path
) -> list[Entry]:
    entries: list[Entry] = []
    faults: list[str] = []
    at: datetime | None = None
    for number, (data, document, place) in enumerate(written, 1):
        try:
            command = parse_command(_with_file(data, readers, folder))
        except Invalid as invalid:
            faults.append(str(document.explain(invalid, place, f"command {number}: ")))
            if len(faults) >= MAX_FAULTS:
                break
            continue
        if command.at is None and at is not None:
            command = command.model_copy(update={"at": at})
        at = command.at
        entries.append(Entry(command, document, place))
    if faults:
        raise Malformed("\n".join(faults))
    _give_ids(entries)
    return entries


def _give_ids(entries: list[Entry]) -> None:
    seen: dict[str, int] = {}
    for entry in entries:
        content = digest(entry.command.content())
        entry.digest, entry.named = content[:DIGEST_LENGTH], entry.command.id is not None
        if not entry.named:
            before = seen[content] = seen.get(content, -1) + 1
            id = sha256(f'["{content}",{before}]'.encode()).hexdigest()[:24]
            entry.command = entry.command.model_copy(update={"id": id})


def _with_file(data: Any, readers: Mapping[str, FileReader], folder: Path) -> Any:
    return with_each_given(data, lambda each: _with_own_file(each, readers, folder))


def _with_own_file(data: Any, readers: Mapping[str, FileReader], folder: Path) -> Any:
    if not isinstance(data, dict) or "file" not in data or str(data.get("type")) not in readers:
        return data
    rest = dict(data)
    name = rest.pop("file")
    if not isinstance(name, str) or not name.isprintable():
        raise Invalid([Fault(("file",), "must be the name of a file")])
    try:
        return readers[data["type"]](rest, folder / name)
    except Invalid:
        raise
    except Malformed as error:
        raise Invalid([Fault(("file",), str(error))]) from None
