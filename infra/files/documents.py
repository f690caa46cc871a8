"""YAML and JSON as plain data in which every number is still the text that was typed.

The usual loaders read numbers through floats, `NO` as false and `007` as seven, and let a repeated
key win silently. None of that is safe for money.
"""

import codecs
import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from domain.core.errors import Malformed
from domain.parsing import Invalid, Place
from infra.files.spaces import space_named, wrong_space

if TYPE_CHECKING:
    from infra.files.yaml_reader import YamlReader

MAX_FILE_BYTES = 64 * 1024 * 1024
MAX_DEPTH = 32

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
TOO_DEEP = f"nested more than {MAX_DEPTH} deep"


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
        reader = _yaml(self.name, self.text.replace("\t", " "), lines={})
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
    return Document(name, text, _yaml(name, text).document())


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
        raise Malformed(f"{place}: {TOO_DEEP}") from None
    except ValueError as error:
        raise Malformed(f"{place}: {error}") from None
    if text.count("{") + text.count("[") > MAX_DEPTH and _is_too_deep(data):
        raise Malformed(f"{place}: {TOO_DEEP}")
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


def _yaml(name: str, text: str, lines: dict[Place, int] | None = None) -> "YamlReader":
    from infra.files.yaml_reader import YamlReader  # JSON does not wait for PyYAML to load.

    return YamlReader(name, text, lines)
