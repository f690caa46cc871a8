"""The fields of a command that a table's columns can give, and the headers that name them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from difflib import get_close_matches
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, PlainValidator

from domain.core.values import minor_units
from infra.risk.header import Header, NoHeader, Row, chosen, key
from infra.risk.headings import QUALIFIERS, heading
from infra.risk.options import Fault, quoted

Form = Literal["amount", "day", "time", "choice", "list", "text"]

# Other names for a column. Each serves only where no header has the field's own name.
_ALIASES = {
    "member": "memberid membercode clearingmember clearingmemberid mnemonic membermnemonic",
    "name": "membername legalname",
    "lei": "leicode legalentityidentifier",
    "service": "clearingservice",
    "services": "service clearingservice clearingservices",
    "amount": "contribution contributionamount payment paymentamount amountpaid cashflow flow",
    "account": "accountid accountname clientaccount marginaccount",
    "kind": "accounttype accountkind",
    "clients": "client clientid clientids",
    "due_on": "due duedate",
    "day": "date businessday businessdate cobdate valuedate",
    "at": "date valuedate paymentdate businessdate time timestamp",
}


@dataclass(frozen=True)
class Column:
    form: Form
    is_required: bool
    # The list, such as `flows`, whose items have this field.
    within: str | None = None


@cache
def columns_of(model: type[BaseModel]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for name, field in model.model_fields.items():
        parts = [*field.metadata, *_parts(field.annotation)]
        inner = [each for each in parts if isinstance(each, type) and issubclass(each, BaseModel)]
        if inner and tuple in parts:
            items = columns_of(inner[0]).items()
            columns |= {x: Column(each.form, each.is_required, name) for x, each in items}
        elif not inner and dict not in parts:
            columns.setdefault(name, Column(_form(parts), field.is_required()))
    return columns


def _parts(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for each in get_args(annotation):
        yield from _parts(each)


def _form(parts: list[Any]) -> Form:
    if tuple in parts:
        return "list"
    if any(isinstance(each, PlainValidator) and each.func is minor_units for each in parts):
        return "amount"
    forms: dict[Any, Form] = {datetime: "time", date: "day", Literal: "choice", bool: "choice"}
    return next((form for part, form in forms.items() if part in parts), "text")


@dataclass(frozen=True)
class FieldColumns:
    """Finds the header of a table of commands."""

    columns: Mapping[str, Column]
    needed: Collection[str]
    given: Mapping[str, str]
    ignored: Collection[str]

    def __call__(self, rows: Sequence[Row]) -> Header:
        for name in self.given.keys() - {*self.columns, *QUALIFIERS}:
            raise Fault(f"`columns` names {quoted(name)}, which is not a field here")
        found = [(row, self._places(row)) for row in rows]
        needed = [*self.needed, *self.given.keys() - self.needed]
        # A title may hold a field's name too, so the header is the row that holds the most.
        row, places = max(
            found,
            key=lambda each: (each[1].keys() >= set(needed), len(each[1])),
            default=(Row(0, []), {}),
        )
        missing = " or ".join(f"`{name}`" for name in needed if name not in places)
        if missing or not places:
            cause = f"no header has the column {missing or 'of any field'}"
            hint = "set `columns`, or give the field beside `file`"
            raise NoHeader(f"{cause}; {hint}", row.line if places else None)
        self._check(row, places)
        return Header.under(rows, row, {name: each[0] for name, each in places.items()})

    def _places(self, row: Row) -> dict[str, list[int]]:
        places = {x: its for x, header in self.given.items() if (its := chosen(header, row.cells))}
        taken = {
            at
            for header in (*self.given.values(), *self.ignored)
            for at in chosen(header, row.cells)
        }
        names = {at: heading(cell) for at, cell in enumerate(row.cells) if at not in taken}
        wanted = [(name, key(name)) for name in self.columns]
        wanted += [(name, keys) for name, keys in _ALIASES.items() if name in self.columns]
        for name, keys in wanted:
            found = [
                at for at, x in names.items() if x.key in keys.split() and not x.units.is_ratio
            ]
            if found and name not in places and name not in self.given:
                places[name] = found
                names = {at: each for at, each in names.items() if at not in found}
        if any(each.form == "amount" for each in self.columns.values()):
            for name in set(QUALIFIERS) - {*self.given, *self.columns, "zone"}:
                if found := [at for at, each in names.items() if each.qualifier == name]:
                    places[name] = found
        return places

    def _check(self, row: Row, places: Mapping[str, list[int]]) -> None:
        for name, found in places.items():
            headers = " or ".join(quoted(row.cells[at]) for at in found)
            if len(found) > 1:
                raise Fault(f"`{name}` could be {headers}; set `columns` to say which", row.line)
            if name == "direction":
                cause = f"{headers} may give the sign; put that in the amount, and `ignore` it"
                raise Fault(cause, row.line)
        # A misspelt header would leave its field out without a word.
        absent = {key(name): name for name in self.columns if name not in places}
        for at, cell in enumerate(row.cells):
            is_taken = [at] in places.values() or any(chosen(x, [cell]) for x in self.ignored)
            for near in () if is_taken else get_close_matches(key(cell), absent, 1, 0.8):
                cause = f"{quoted(cell)} is nearly `{absent[near]}`"
                raise Fault(f"{cause}; name it in `columns`, or in `ignore`", row.line)
