"""The documents that corrections have overtaken, and their successors.

A document that a correction gives again, with the same figures, keeps its reference and stands.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import Any

from consumers.log.entries import id_of
from consumers.log.replay import Point, between, replay
from domain.approvals.figures import effects_of
from domain.core.aggregate import Change
from domain.core.spans import Spans
from domain.core.times import LocalTime
from domain.record import Record
from enquiries.past import Past
from projections.corrections import CorrectionRow, corrections
from projections.documents import of_members
from projections.documents.document import Listed, Overtaken

Headings = Callable[[Record[Any], Past], list[Listed]]


def by_command(records: Iterable[Record[Any]]) -> Iterator[list[Record[Any]]]:
    """A correction is one command, but gives documents for each that it restates."""
    return (list(its) for _, its in groupby(records, lambda x: (x.commandid, x.restates)))


@dataclass(frozen=True)
class _Issue:
    heading: Listed
    # Its events, each with the heading that it has by itself.
    parts: list[tuple[Listed, Record[Any]]]

    def says_the_same(self, other: "_Issue") -> bool:
        mine, theirs = (
            [
                (
                    x.time,
                    effects_of([Change(x.subject, 0, x.time, x.data)], LocalTime(), public=False),
                )
                for _, x in issue.parts
            ]
            for issue in (self, other)
        )
        return mine == theirs


class Reissues:
    def __init__(self, then: Past, headings: Headings) -> None:
        self._then, self._headings = then, headings
        self._corrections = [(row, Spans(row.supersedes)) for row in corrections(then.views)]
        self._before = cache(self._past_before)

    def past_of(self, position: int) -> Past:
        """The books as they were when the event at a position last stood."""
        row = self._superseding(position)
        return self._before(row.first) if row else self._then

    def among(self, standing: list[Listed]) -> list[Listed]:
        """The documents of the events that stand, with those that were issued before them."""
        if not self._corrections:
            return standing
        found = {each.reference: each for each in standing}
        for issues in self._series():
            for issue, (overtaken, is_repeat) in zip(issues, self._fates(issues), strict=True):
                if is_repeat:
                    found.pop(issue.heading.reference, None)
                else:
                    found[issue.heading.reference] = replace(issue.heading, overtaken=overtaken)
        return sorted(found.values(), key=lambda each: each.position)

    def at(self, position: int) -> Iterator[Listed]:
        """The documents of a superseded event, each with what has become of it."""
        for issues in self._series():
            for issue, (overtaken, _) in zip(issues, self._fates(issues), strict=True):
                for heading in (issue.heading, *(each for each, _ in issue.parts)):
                    if heading.position == position:
                        yield replace(heading, overtaken=overtaken)

    def _series(self) -> Iterator[list[_Issue]]:
        """Each document that a command has given, as it was each time that it was decided."""
        store, series, seen = self._then.store, dict[object, list[_Issue]](), Counter[object]()
        spans = (
            x for row, _ in self._corrections for x in (*row.supersedes, (row.first, row.last))
        )
        for first, last in Spans(spans):
            for command in by_command(filter(self._then.had, between(store, first - 1, last))):
                for issue in self._issues(command):
                    each, (_, record) = issue.heading, issue.parts[0]
                    # A Defaulter's own documents follow the command, whoever it now names.
                    whose = each.member if each.kind in of_members.KINDS else None
                    key = record.restates or id_of(record.position, store), each.kind, whose
                    seen[record.commandid, key] += 1
                    series.setdefault((key, seen[record.commandid, key]), []).append(issue)
        return iter(series.values())

    def _issues(self, command: list[Record[Any]]) -> Iterator[_Issue]:
        then = self.past_of(command[0].position)
        parts = [(each, record) for record in command for each in self._headings(record, then)]
        for its in of_members.alike(parts, lambda part: part[0]):
            yield _Issue(of_members.as_one([each for each, _ in its]), its)

    def _fates(self, issues: list[_Issue]) -> Iterator[tuple[Overtaken | None, bool]]:
        """For each: what has overtaken it, and whether it only repeats the one before."""
        runs = [[issues[0]]]
        for each in issues[1:]:
            if each.says_the_same(runs[-1][0]):
                runs[-1].append(each)
            else:
                runs.append([each])
        in_force = None if self._superseding(issues[-1].heading.position) else runs[-1][0].heading
        for run in runs:
            overtaken = None
            if row := self._superseding(run[-1].heading.position):
                is_theirs = in_force is not None and in_force.member == run[0].heading.member
                successor = in_force.reference if in_force and is_theirs else None
                overtaken = Overtaken(row.number, row.recorded, successor)
            yield from ((overtaken, each is not run[0]) for each in run)

    def _superseding(self, position: int) -> CorrectionRow | None:
        return next((row for row, spans in self._corrections if position in spans), None)

    def _past_before(self, position: int) -> Past:
        point = Point(position - 1)
        views = replay(self._then.store, point)
        return Past(self._then.store, point, views, views.head)


def says_so(overtaken: Overtaken, local: LocalTime) -> str:
    after = f"Its successor is {overtaken.successor}" if overtaken.successor else "It is withdrawn"
    return (
        f"This document no longer stands. It was overtaken by correction {overtaken.correction}, "
        f"recorded at {local.readable(overtaken.recorded)}. {after}."
    )
