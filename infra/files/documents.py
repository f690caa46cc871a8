"""YAML and JSON as plain data in which every number is still the text that was typed.

The usual loaders read numbers through floats, `NO` as false and `007` as seven, and let a repeated
key win silently. None of that is safe for money.
"""

import codecs
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import yaml

from domain.core.errors import Malformed
from domain.parsing import Invalid, Place
from infra.files.spaces import space_named, wrong_space

MAX_FILE_BYTES = 64 * 1024 * 1024
MAX_DEPTH = 32
MAX_ALIASED_VALUES = 1_000_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[0-9.]+")
_TOO_DEEP = f"nested more than {MAX_DEPTH} deep"


@dataclass
class Document:
    """Data, and the text that it came from, so that a fault can be given its line."""

    name: str
    text: str
    data: Any
    # Set when the text is one line of a longer file.
    line: int | None = None

    def where(self, place: Place) -> str:
        line = self.line
        while line is None and place:
            line, place = self._lines.get(place), place[:-1]
        return f"{self.name}:{line}" if line else self.name

    def explain(self, invalid: Invalid, under: Place = (), subject: str = "") -> Malformed:
        lines = [f"{self.where(under + f.place)}: {subject}{f}" for f in invalid.faults]
        # A wrong space changes what YAML means, and so shows as some other fault.
        near = self.where(under + invalid.faults[0].place).rpartition(":")[2]
        if self.line is None and (space := wrong_space(self.text, near)):
            lines.insert(0, f"{self.name}:{space}")
        return Malformed("\n".join(lines))

    @cached_property
    def _lines(self) -> dict[Place, int]:
        # JSON is near enough to YAML for finding lines, and this runs only after a fault.
        reader = _YamlReader(self.name, self.text.replace("\t", " "), lines={})
        with suppress(Malformed):
            reader.document()
        return reader.lines or {}


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise Malformed(f"{path}: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise Malformed(f"{path}: larger than the limit of {MAX_FILE_BYTES >> 20} MiB; split it")
    return decode(content, str(path))


def decode(content: bytes, name: str) -> str:
    try:
        text = content.decode(_encoding(content[:4]))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise Malformed(f"{name}:{line}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


@lru_cache(maxsize=64)
def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start[:2].count(0) == 1:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8"


def read_document(path: Path) -> Document:
    return parse_document(read_text(path), str(path))


def parse_document(text: str, name: str) -> Document:
    """Read JSON or YAML, whatever the file is called."""
    if text.lstrip().startswith(("{", "[")):
        try:
            return parse_json(text, name)
        except Malformed:
            # YAML may start so too, and its reader gives the line of a repeated key.
            if name.lower().endswith(".json") and not _is_json(text):
                raise
    return Document(name, text, _YamlReader(name, text).document())


def parse_json(text: str, name: str, line: int | None = None) -> Document:
    return Document(name, text, json_data(text, name, line), line)


def json_data(text: str, name: str, line: int | None = None) -> Any:
    place = f"{name}:{line}" if line else name
    try:
        data = _JSON.decode(text)
    except json.JSONDecodeError as error:
        place = f"{name}:{line or error.lineno}"
        if (found := text[error.pos : error.pos + 1]).isspace() and not found.isascii():
            raise Malformed(f"{place}: {space_named(found, error.colno)}") from None
        raise Malformed(f"{place}: not valid JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise Malformed(f"{place}: {_TOO_DEEP}") from None
    except ValueError as error:
        raise Malformed(f"{place}: {error}") from None
    if text.count("{") + text.count("[") > MAX_DEPTH and _is_too_deep(data):
        raise Malformed(f"{place}: {_TOO_DEEP}")
    return data


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise ValueError(f"the key {key!r:.80} is repeated")
            seen.add(key)
    return mapping


_JSON = json.JSONDecoder(
    object_pairs_hook=_unique, parse_float=str, parse_int=str, parse_constant=str
)


def _is_json(text: str) -> bool:
    try:
        json.loads(text, parse_int=str)
    except (ValueError, RecursionError):
        return False
    return True


def _is_too_deep(data: Any) -> bool:
    level = [data]
    for _ in range(MAX_DEPTH):
        values = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for some in values for value in some if isinstance(value, dict | list)]
    return bool(level)


class _YamlReader:
    def __init__(self, name: str, text: str, lines: dict[Place, int] | None = None) -> None:
        self.lines = lines
        self._name = name
        self._text = text
        self._events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        # Each anchor's value, and how many values that holds.
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = self._aliased = 0

    def document(self) -> Any:
        documents: list[Any] = []
        try:
            for event in self._events:
                if isinstance(event, yaml.DocumentStartEvent):
                    if documents:
                        raise self._fault(event, "a second YAML document; a file holds one")
                    documents.append(self._value(next(self._events), ()))
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            if space := wrong_space(self._text, str(line), tabs=True):
                raise Malformed(f"{self._name}:{space}") from None
            since = error.context_mark
            context = f" ({error.context} at line {since.line + 1})" if since else ""
            raise Malformed(
                f"{self._name}:{line}: not valid YAML: {error.problem}{context}"
            ) from None
        except yaml.reader.ReaderError as error:
            line = self._text.count("\n", 0, error.position) + 1
            raise Malformed(f"{self._name}:{line}: not valid YAML: {error.reason}") from None
        return documents[0] if documents else None

    def _value(self, event: Any, place: Place) -> Any:
        if len(place) > MAX_DEPTH:
            raise self._fault(event, _TOO_DEEP)
        if self.lines is not None:
            self.lines.setdefault(place, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag and not event.tag.endswith((":str", ":int", ":float")):
            raise self._fault(event, f"the tag {event.tag!r:.80} is not allowed")
        before = self._values
        self._values += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, (*place, at)) for at, item in enumerate(self._items())]
        else:
            value = self._mapping(place)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key in self._items():
            if not isinstance(key, yaml.ScalarEvent):
                raise self._fault(key, "a key must be plain text")
            if key.value in mapping:
                raise self._fault(key, f"the key {key.value!r:.80} is repeated")
            if self.lines is not None:
                self.lines[(*place, key.value)] = key.start_mark.line + 1  # type: ignore[union-attr]
            value = self._value(next(self._events), (*place, key.value))
            # YAML reads `{amount: 1,000}` as an amount of 1, and a key 000 with no value.
            if value is None and mapping and _NUMBER.fullmatch(key.value):
                cause = "a comma ends a value here; write an amount like 1250000.00 or 1_250_000.00"
                raise self._fault(key, cause)
            mapping[key.value] = value
        merged = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else {}
        return {**merged, **mapping}

    def _items(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._fault(event, f"the alias *{event.anchor} has no complete anchor before it")
        value, size = self._anchors[event.anchor]
        self._values += size
        self._aliased += size
        if self._aliased > MAX_ALIASED_VALUES:
            raise self._fault(event, f"aliases repeat more than {MAX_ALIASED_VALUES:,} values")
        return value

    def _fault(self, event: Any, cause: str) -> Malformed:
        return Malformed(f"{self._name}:{event.start_mark.line + 1}: {cause}")
