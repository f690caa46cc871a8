"""YAML, read from the parser's events so that no value is given a type."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from domain.core.errors import Malformed
from domain.parsing import Place
from infra.files.documents import MAX_DEPTH, TOO_DEEP
from infra.files.spaces import wrong_space

MAX_ALIASED_VALUES = 1_000_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_NUMBER = re.compile(r"[0-9.]+")


class YamlReader:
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
            raise self._fault(event, TOO_DEEP)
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
