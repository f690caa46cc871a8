"""Finding the documents that a log stands for. None is stored: each is made from its event."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, get_args

from consumers.log.replay import Point
from consumers.log.store import Store, StoredRecord
from domain.core.errors import Inconsistent, Malformed
from domain.model.catalogue import event_types
from domain.record import Record
from enquiries.explain import Explainer
from enquiries.overtaken import Reissues, by_command, says_so
from enquiries.past import NOW, Past, mentions, past
from projections.documents import of_defaults, of_members
from projections.documents.document import Document, Kind, Listed, Proof, reference
from projections.documents.of_members import combined
from projections.explanations.explanation import Figure
from projections.funds import MEMBERS

_POSITION = "([0-9]{1,18})"
_OF_EVENT = re.compile(rf"(?:{'|'.join(get_args(Kind))})-(?:{_POSITION}to)?{_POSITION}(?:-.+)?")


def list_documents(
    store: Store, point: Point = NOW, *, member: str | None = None, default: str | None = None
) -> list[Listed]:
    """In the order of the log, and then the statements. With `member`, those addressed to it."""
    with past(store, point) as then:
        return _listed(then, member, default)


def all_documents(
    store: Store, point: Point = NOW, *, member: str | None = None, default: str | None = None
) -> Iterator[Document]:
    """Those that `list_documents` lists, a member at a time."""
    with past(store, point) as then:
        maker = _Maker(then)
        for heading in sorted(_listed(then, member, default), key=lambda each: each.member):
            yield maker.make(heading)


def find_document(
    store: Store, name: str, point: Point = NOW, *, member: str | None = None
) -> Document:
    """With `member`, one that is addressed to another is as one that does not exist."""
    with past(store, point) as then:
        headings = _statements(then)
        if match := _OF_EVENT.fullmatch(name):
            first, last = int(match[1] or match[2]), int(match[2])
            if last in then.superseded:
                headings += Reissues(then, _of_event).at(last)
            else:
                # Each event of a combined notice can still be had as a notice of its own.
                command = next(by_command(_sources(then, first, last)), [])
                headings += combined(x for record in command for x in _of_event(record, then))
        for heading in headings:
            if heading.reference == name and member in (None, heading.member):
                return _Maker(then).make(heading)
    raise Malformed(f"there is no document {name!r:.200}; `backstop documents` lists them")


def _listed(then: Past, member: str | None, default: str | None) -> list[Listed]:
    if member is not None:
        then.member(member, discreet=True)
    if default is not None:
        then.require_default(default)
    records = _sources(then, 1, then.head.position, mentions(member or ""))
    found = [
        each
        for command in by_command(records)
        for each in combined(x for record in command for x in _of_event(record, then))
    ]
    found = Reissues(then, _of_event).among(found)
    return [
        each
        for each in (*found, *_statements(then))
        if member in (None, each.member) and default in (None, each.default)
    ]


def _sources(
    then: Past, first: int, last: int, names_member: Callable[[StoredRecord], bool] = bool
) -> Iterator[Record[Any]]:
    """The events between two positions that can give documents."""
    topics = {name for name, kind in event_types().items() if issubclass(kind, of_members.SOURCES)}
    return then.read(
        row
        for row in then.rows(max(0, first - 1), last)
        if row.topic in of_defaults.KINDS or (row.topic in topics and names_member(row))
    )


def _of_event(record: Record[Any], then: Past) -> list[Listed]:
    if record.type in of_defaults.KINDS:
        return [of_defaults.heading(record, then.views)]
    return list(of_members.headings(record)) if isinstance(record.data, of_members.SOURCES) else []


def _statements(then: Past) -> list[Listed]:
    time = then.point.as_of or then.latest()
    return [
        Listed(reference("statement", member=x), "statement", "Statement", time, at, x, None)
        for x, _ in then.views.scan(MEMBERS)
        if time and (at := then.head.position)
    ]


class _Maker:
    """Keeps the last member's figures, which take a pass over the log to find."""

    def __init__(self, then: Past) -> None:
        self._then = then
        self._kept: dict[str, list[Figure]] = {}
        self._sources = cache(lambda first, last: list(_sources(then, first, last)))
        self._explainer = Explainer(then)
        self._reissues = Reissues(then, _of_event)

    def make(self, heading: Listed) -> Document:
        local = self._then.local
        if heading.position in self._then.superseded:
            as_issued = _Maker(self._reissues.past_of(heading.position)).make(heading)
            if not heading.overtaken:
                return replace(as_issued, addressee=self._then.member(heading.member))
            return replace(
                as_issued, paragraphs=[says_so(heading.overtaken, local), *as_issued.paragraphs]
            )
        record = self._then.record(heading.position)
        if not record:
            raise Inconsistent("a document has no event")
        proof = Proof.of(record)
        if heading.kind == "statement":
            paragraphs = [
                f"These are the contributions, calls and losses of {heading.member}, from the "
                f"commands dated up to {local.readable(heading.time)} that the log holds up to "
                f"position {heading.position}."
            ]
            schedules = of_members.statement(self._figures(heading.member), local)
            # The last command need have nothing to do with this member.
            proof = replace(proof, by=None)
        elif heading.kind in of_defaults.KINDS.values():
            paragraphs, schedules = of_defaults.content(record, heading.member, local)
        else:
            records = self._sources(heading.first, heading.position) if heading.first else [record]
            figures = self._figures(heading.member)
            paragraphs, schedules = of_members.content(heading, records, figures)
        return Document(
            heading, self._then.member(heading.member), paragraphs, schedules, proof, local
        )

    def _figures(self, member: str) -> list[Figure]:
        if member not in self._kept:
            self._kept = {member: self._explainer.figures(member, discreet=True)}
        return self._kept[member]
