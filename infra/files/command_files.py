"""Files of commands: YAML or JSON with a list of them, JSON Lines, or a table."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from consumers.runs.memory import DIGEST_LENGTH, File, Line
from domain.core.command import COMMAND_TYPES, Command
from domain.core.errors import Malformed, suggestion
from domain.corrections.correct import with_each_given
from domain.parsing import MAX_FAULTS, Fault, Invalid, Place, parse_command
from infra.files.documents import Document, json_data, parse_document, read_text

if TYPE_CHECKING:
    from infra.files.command_tables import CommandTable

T = TypeVar("T")

# Given a command as written, less its `file`, and the path of that file, returns the command
# with the file's content in place. Only files of commands have these: no server reads a path.
FileReader = Callable[[dict[str, Any], Path], dict[str, Any]]

# The rows of their tables fill a list, so a table can make one command, and be uploaded.
WITH_LISTS = ("record_cash_flows", "close_service")

_KEYS = ("title", "commands", "expect")
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".zip")


class Written(NamedTuple):
    """A command as plain data."""

    data: Any
    document: Document
    place: Place
    number: int | None = None
    table: str | None = None

    def explain(self, invalid: Invalid) -> Malformed:
        subject = f"command {self.number}: " if self.number else ""
        return self.document.explain(invalid, self.place, subject)


@dataclass(slots=True)
class Entry:
    """A command, and where it was written."""

    command: Command
    document: Document
    place: Place
    # Of the command's content, and whether its id was written in the file.
    digest: str = ""
    named: bool = True
    # What was read from a table, on the first of its commands.
    table: str | None = None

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
    name, folder = str(path), folder or path.parent
    if path.suffix.lower() in _TABLES and not _is_text_of_commands(path):
        # Polars is slow to load, and most files never need it.
        from infra.files.command_tables import read_typed_table

        return CommandFile(name, _entries(_rows(read_typed_table(path)), readers, folder))
    text = read_text(path)
    if _is_json_lines(path, text):
        return CommandFile(name, _entries(_lines(name, text), readers, folder))
    return command_file(parse_document(text, name), readers, folder)


def command_file(
    document: Document, readers: Mapping[str, FileReader], folder: Path
) -> CommandFile:
    data = document.data
    if data is None or isinstance(data, list):
        listed = (Written(each, document, (at,), at + 1) for at, each in enumerate(data or ()))
        return CommandFile(document.name, _entries(listed, readers, folder))
    if not isinstance(data, dict):
        cause = "expected a `commands` list, or one JSON command a line"
        raise document.explain(Invalid([Fault((), cause)]))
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
    written = (
        Written(each, document, ("commands", at), at + 1)
        for at, each in enumerate(data["commands"])
    )
    entries = _entries(written, readers, folder)
    return CommandFile(document.name, entries, data.get("title"), data.get("expect"))


def with_table(command: dict[str, Any], path: Path) -> dict[str, Any]:
    from infra.files.command_tables import read_table

    commands = read_table(command, path).commands
    if len(commands) > 1:
        raise Malformed(f"{path}: it holds {len(commands):,} commands; give it to `backstop run`")
    return commands[0][0]


def _is_text_of_commands(path: Path) -> bool:
    """Whatever it is called. An empty file is one too."""
    try:
        text = read_text(path).lstrip()
    except Malformed:
        return False
    return not text or text.startswith(("{", "[")) or "\ncommands:" in f"\n{text}"


def _is_json_lines(path: Path, text: str) -> bool:
    if path.suffix.lower() in (".jsonl", ".ndjson"):
        return True
    try:
        first = json_data(text.lstrip().partition("\n")[0], "")
    except Malformed:
        return False
    return isinstance(first, dict) and "type" in first


def _lines(name: str, text: str) -> Iterator[Written]:
    lines = ((at, line) for at, line in enumerate(text.split("\n"), 1) if line.strip())
    for number, (at, line) in enumerate(lines, 1):
        # Only the place is kept, so that a long file is not held twice.
        yield Written(json_data(line, name, at), Document(name, "", None, at), (), number)


def _rows(table: "CommandTable") -> Iterator[Written]:
    for number, (data, record) in enumerate(table.commands):
        document = Document(record.part.name, "", None, record.line)
        yield Written(data, document, (), table=None if number else table.summary)


def _with_tables(
    written: Iterable[Written], readers: Mapping[str, FileReader], folder: Path
) -> Iterator[Written]:
    """A command that names a table stands for the commands of its rows."""
    for each in written:
        data = each.data
        kind = str(data.get("type")) if isinstance(data, dict) and "file" in data else ""
        if kind not in COMMAND_TYPES or (kind in readers and kind not in WITH_LISTS):
            yield each
            continue
        from infra.files.command_tables import read_table

        try:
            yield from _rows(_read_with(read_table, data, folder))
        except Invalid as invalid:
            raise each.explain(invalid) from None


def _entries(
    written: Iterable[Written], readers: Mapping[str, FileReader], folder: Path
) -> list[Entry]:
    entries: list[Entry] = []
    faults: list[str] = []
    at: datetime | None = None
    for each in _with_tables(written, readers, folder):
        try:
            command = parse_command(_with_file(each.data, readers, folder))
        except Invalid as invalid:
            faults += str(each.explain(invalid)).split("\n")
            if len(faults) >= MAX_FAULTS:
                break
            continue
        if command.at is None and at is not None:
            command = command.model_copy(update={"at": at})
        at = command.at
        entries.append(Entry(command, each.document, each.place, table=each.table))
    if faults:
        raise Malformed("\n".join(dict.fromkeys(faults)))
    _give_ids(entries)
    return entries


def _give_ids(entries: list[Entry]) -> None:
    seen: dict[str, int] = {}
    for entry in entries:
        content = entry.command.encoded().digest
        entry.digest, entry.named = content[:DIGEST_LENGTH], entry.command.id is not None
        if not entry.named:
            before = seen[content] = seen.get(content, -1) + 1
            id = sha256(f'["{content}",{before}]'.encode()).hexdigest()[:24]
            entry.command = entry.command.named(id)


def _with_file(data: Any, readers: Mapping[str, FileReader], folder: Path) -> Any:
    return with_each_given(data, lambda each: _with_own_file(each, readers, folder))


def _with_own_file(data: Any, readers: Mapping[str, FileReader], folder: Path) -> Any:
    if not isinstance(data, dict) or "file" not in data or str(data.get("type")) not in readers:
        return data
    return _read_with(readers[data["type"]], data, folder)


def _read_with(reader: Callable[[dict[str, Any], Path], T], data: Any, folder: Path) -> T:
    rest = dict(data)
    name = rest.pop("file")
    if not isinstance(name, str) or not name.isprintable():
        raise Invalid([Fault(("file",), "must be the name of a file")])
    try:
        return reader(rest, folder / name)
    except Invalid:
        raise
    except Malformed as error:
        raise Invalid([Fault(("file",), str(error))]) from None
