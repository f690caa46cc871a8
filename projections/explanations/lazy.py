"""Events whose fields are parsed only when they are asked for.

One member's explanation needs a little of events that hold the figures of every member. The
writer validated each event whole, and `verify` does so again.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache, lru_cache, partial
from typing import Any, get_args, get_origin

from msgspec import DecodeError, Raw, Struct
from msgspec.json import Decoder
from pydantic import BaseModel, TypeAdapter
from pydantic_core import to_json

from domain.core.errors import Damaged
from domain.core.event import Event
from domain.core.ledger import path
from domain.core.money import WRITTEN_AMOUNT, Money


class _Record(Struct):
    type: str
    subject: str
    subjectversion: int
    time: datetime
    recordedtime: datetime
    sequence: str
    commandid: str
    hash: str
    data: dict[str, Raw]
    position: int = 0


_record = Decoder(_Record).decode
_fields = Decoder(dict[str, Raw]).decode
_items = Decoder(list[Raw]).decode
_text = Decoder(str).decode
_texts = Decoder(dict[str, str] | None).decode
_AMOUNTS = re.compile("{0}(?:,{0})*".format(WRITTEN_AMOUNT.pattern.strip("^$")))


def lazy_record(kind: type[Event], messages: Sequence[bytes]) -> Any:
    """What stands for the `Record` of one message or of an event's parts. None if they are bad."""
    with suppress(DecodeError, KeyError, ValueError):
        *earlier, record = map(_record, messages)
        data, record.position = record.data, int(record.sequence)
        if record.type != kind.topic:
            parts = [*(each.data for each in earlier), data]
            if [int(bytes(x["part"])) for x in parts] != list(range(1, len(parts) + 1)):
                return None
            data = _fields("".join(_text(each["text"]) for each in parts))
            postings = filter(None, (bytes(each["postings"])[1:-1] for each in parts))
            data["postings"] = Raw(b"[%b]" % b",".join(postings))
        lazy: Any = _Lazy(kind, record.position, data)
        record.type, record.data = kind.topic, lazy
        return record
    return None


def naming(event: Event, field: str, *names: str) -> Sequence[Any]:
    """Of a field that lists flat objects, at least those that hold one of these names."""
    lazy: object = event
    return lazy.naming(field, names) if isinstance(lazy, _Lazy) else getattr(event, field)


def each_of(event: Event, field: str) -> Iterator[Any]:
    """All of such a field's objects, for a caller that may stop early."""
    lazy: object = event
    return lazy.holding(field, b":") if isinstance(lazy, _Lazy) else iter(getattr(event, field))


class _Lazy:
    """Stands for a model. It passes for its class, and has its fields and its properties."""

    def __init__(self, kind: type[BaseModel], position: int, given: Raw | dict[str, Raw]) -> None:
        self._kind, self._position, self._given = kind, position, given
        # By field: the last names that were looked for, and what was found.
        self._found: dict[str, tuple[tuple[str, ...], list[Any]]] = {}

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._kind

    def __getattr__(self, name: str) -> Any:
        if (parser := _parser(self._kind, name)) is None:
            inherited = getattr(self._kind, name)
            return inherited.__get__(self) if hasattr(inherited, "__get__") else inherited
        try:
            if isinstance(self._given, Raw):
                self._given = _fields(self._given)
            if name in self._given:
                value = parser(self._position, self._given[name])
            elif (field := self._kind.model_fields[name]).is_required():
                raise self._damaged(name)
            else:
                value = field.get_default(call_default_factory=True)
        except (ValueError, DecodeError):
            raise self._damaged(name) from None
        vars(self)[name] = value
        return value

    def naming(self, field: str, names: tuple[str, ...]) -> list[Any]:
        if field not in self._found or self._found[field][0] != names:
            self._found[field] = names, list(self.holding(field, _any_of(names)))
        return self._found[field][1]

    def holding(self, field: str, pattern: bytes) -> Iterator[Any]:
        """Each object starts with the same key, and no string can hold that with its quotes."""
        given = self._given.get(field) if isinstance(self._given, dict) else None
        if given is None or not (listed := bytes(given)).startswith(b'[{"'):
            yield from getattr(self, field)
            return
        opening, end, search = listed[1 : listed.index(b'":') + 2], 1, re.compile(pattern).search
        while found := search(listed, end):
            start = listed.rfind(opening, 0, found.start() + len(opening))
            end = listed.find(opening, start + 1)
            end = len(listed) if end < 0 else end
            try:
                yield _item_parser(self._kind, field)(listed[start : end - 1])
            except ValueError:
                raise self._damaged(field) from None

    def _damaged(self, name: str) -> Damaged:
        return Damaged(f"the event at position {self._position} cannot be read: {name} is invalid")


class _ByName(Mapping[str, _Lazy]):
    def __init__(self, make: Callable[[Raw], _Lazy], given: dict[str, Raw]) -> None:
        self._make, self._given = make, given

    def __getitem__(self, name: str) -> _Lazy:
        return self._make(self._given[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)


@lru_cache(maxsize=16)
def _any_of(names: tuple[str, ...]) -> bytes:
    """In a field, or in an account's name."""
    forms = {to_json(each)[1:-1] for name in names for each in (name, path(name))}
    return b"|".join(map(re.escape, sorted(forms)))


@cache
def _parser(kind: type[BaseModel], name: str) -> Callable[[int, Raw], Any] | None:
    if name not in kind.model_fields:
        return None
    field = kind.model_fields[name]
    annotation = field.rebuild_annotation()
    if _is_model(annotation):
        return partial(_Lazy, annotation)
    if get_origin(annotation) is dict and _is_model(of := get_args(annotation)[1]):
        return lambda at, raw: _ByName(partial(_Lazy, of, at), _fields(raw))
    if get_args(annotation)[1:] == (...,) and _is_model(of := get_args(annotation)[0]):
        return lambda at, raw: tuple(_Lazy(of, at, each) for each in _items(raw))
    if annotation in (dict[str, Money], dict[str, Money] | None):
        return partial(_amounts, annotation)
    validate = _validator(annotation)
    return lambda _, raw: validate(bytes(raw))


def _amounts(annotation: Any, _: int, raw: Raw) -> Any:
    """Every member's share, checked and converted at once."""
    if given := _texts(raw):
        listed = ",".join(given.values())
        if _AMOUNTS.fullmatch(listed):
            return dict(zip(given, map(int, listed.replace(".", "").split(",")), strict=True))
    return _validator(annotation)(bytes(raw))


@cache
def _item_parser(kind: type[BaseModel], name: str) -> Callable[[bytes], Any]:
    return _validator(get_args(kind.model_fields[name].annotation)[0])


@cache
def _validator(annotation: Any) -> Callable[[bytes], Any]:
    return TypeAdapter(annotation).validate_json


def _is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)
