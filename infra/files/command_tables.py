"""Commands from a table that another system has exported: as a rule, one for each row."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, permutations
from pathlib import Path
from typing import Any

from pydantic import Field

from domain.catalogue import COMMAND_TYPES
from domain.core.errors import Malformed, suggestion
from domain.core.times import business_time
from domain.core.values import Text
from domain.parsing import Fault as FieldFault
from domain.parsing import Invalid, parse
from domain.sizing.reading import Meaning
from infra.files.fields import Column, FieldColumns, columns_of
from infra.files.records import Record, read_records
from infra.risk.header import Header, NoHeader, Row, key
from infra.risk.options import Part, ReadingOptions, TableOptions

# A row may have its own, whatever the command gives for the rest.
_OWN_FIRST = ("at", "id")
_SEPARATORS = re.compile(r"\s*[;,|\n]\s*")


class CommandTableOptions(Meaning, TableOptions):
    ignore: tuple[Text, ...] = Field(default=(), description="Headers that are not to be read")


@dataclass(frozen=True)
class CommandTable:
    # Each command, as plain data, and its first row.
    commands: list[tuple[dict[str, Any], Record]]
    # What was read, in words.
    summary: str


def read_table(command: Mapping[str, Any], path: Path) -> CommandTable:
    """`command` has the reading options, and the fields that all rows share."""
    given = {name: command[name] for name in CommandTableOptions.model_fields if name in command}
    shared = {name: value for name, value in command.items() if name not in given}
    options = parse(CommandTableOptions, given)
    columns = columns_of(COMMAND_TYPES[shared["type"]])
    for name in ({each.within for each in columns.values()} | {"sign"}) & command.keys():
        raise Invalid([FieldFault((str(name),), "cannot be given with a file")])
    needed = [name for name, each in columns.items() if each.is_required and name not in shared]
    # A bank's `Type` or `ID` is its own, and says nothing of commands.
    wanted = {
        x: each for x, each in columns.items() if x not in ("type", "id") or x in options.columns
    }
    find = FieldColumns(wanted, needed, options.columns, options.ignore)
    records = read_records(path, find, wanted, _reading(options))
    commands = _commands(records.rows, shared, columns)
    if not commands and any(each.within for each in columns.values()):
        commands = [(shared, Record(Part(str(path)), 0, {}))]
    if "id" in shared and len(commands) > 1:
        for number, (each, _) in enumerate(commands, 1):
            each["id"] = f"{shared['id']}/{number}"
    # A statement may list its newest row first. A time that is none is refused with its row.
    with suppress(ValueError):
        commands = sorted(commands, key=lambda each: business_time(each[0].get("at")))
    return CommandTable(commands, records.summary())


def read_typed_table(path: Path) -> CommandTable:
    """A table that is a file of commands in itself, since it has a column `type`."""
    kinds = read_records(path, _find_type, {"type": Column("choice", False)}, ReadingOptions())
    columns: dict[str, Column] = {}
    for record in kinds.rows:
        columns = columns_of(COMMAND_TYPES[_type_of(record)]) | columns
    if not columns:
        return CommandTable([], kinds.summary())
    records = read_records(path, FieldColumns(columns, ["type"], {}, ()), columns, ReadingOptions())
    commands = []
    for kind, run in groupby(records.rows, _type_of):
        own = columns_of(COMMAND_TYPES[kind])
        commands += _commands([_as_fields_of(own, record) for record in run], {}, own)
    return CommandTable(commands, records.summary())


def _reading(options: CommandTableOptions) -> ReadingOptions:
    return ReadingOptions.model_construct(**{x: y for x, y in options if x != "ignore"})


def _type_of(record: Record) -> str:
    if (kind := record.fields.get("type", "")) not in COMMAND_TYPES:
        hint = suggestion(kind[:80], COMMAND_TYPES)
        raise Malformed(f"{record.part.at(record.line)}: {kind!r:.80} is not a command{hint}")
    return kind


def _find_type(rows: Sequence[Row]) -> Header:
    for row in rows:
        if "type" in (keys := [key(cell) for cell in row.cells]):
            return Header.under(rows, row, {"type": keys.index("type")})
    raise NoHeader(
        "a table of commands needs a column `type`; or name it in a file of commands, as in "
        "{type: record_payment, file: payments.csv}"
    )


def _as_fields_of(columns: Mapping[str, Column], record: Record) -> Record:
    """One column may serve as the `service` of one command and the `services` of another."""
    fields = dict(record.fields)
    for name, other in permutations(("service", "services")):
        if name in columns and other in fields and name not in fields:
            fields[name] = fields.pop(other)
    return Record(record.part, record.line, fields)


def _commands(
    records: Sequence[Record], shared: Mapping[str, Any], columns: Mapping[str, Column]
) -> list[tuple[dict[str, Any], Record]]:
    """Rows that differ only in what goes into a list, such as `clients` or `flows`, are one."""
    commands: dict[object, tuple[dict[str, Any], Record]] = {}
    for number, record in enumerate(records):
        own: dict[str, Any] = {}
        lists: dict[str, list[Any]] = {}
        for name, cell in record.fields.items():
            column = columns.get(name, Column("text", False))
            value: Any = [*filter(None, _SEPARATORS.split(cell))] if column.form == "list" else cell
            if column.within:
                lists.setdefault(column.within, [{}])[0][name] = value
            elif column.form == "list":
                lists[name] = value
            else:
                own[name] = value
            if name in shared and name not in _OWN_FIRST and not _is_same(shared[name], value):
                cause = f"`{name}` is {value!r:.60} here, and {shared[name]!r:.60} in the command"
                raise Malformed(f"{record.part.at(record.line)}: {cause}")
        command, _ = commands.setdefault(
            tuple(sorted(own.items())) if lists else number,
            ({**own, **shared, **{x: own[x] for x in _OWN_FIRST if x in own}}, record),
        )
        for name, items in lists.items():
            if name not in shared:
                command.setdefault(name, []).extend(items)
    return list(commands.values())


def _is_same(given: object, cell: object) -> bool:
    return str(given).casefold() == str(cell).casefold()
