"""Explaining a member's losses, calls and contributions from the log."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from consumers.log.replay import Point
from consumers.log.store import Store, StoredRecord
from consumers.log.whole import is_part, read_whole
from domain.core.errors import Malformed, suggestion
from domain.core.event import Event
from domain.core.importing import import_all
from domain.core.spelling import as_known
from domain.model.catalogue import event_types
from domain.model.part import EventPart
from domain.record import Record, read_record
from enquiries.corrections import corrections_of
from enquiries.past import NOW, Past, has_postings, mentions, past
from projections import explanations
from projections.explanations.context import Events
from projections.explanations.explanation import Explanation, Figure, figures
from projections.explanations.figures import Topic
from projections.explanations.lazy import lazy_record
from projections.explanations.tallies import CLEARING, TALLIED
from projections.funds import FUNDS, MEMBERS

# Each subject registers the words for its own events.
import_all(explanations)

# The bulk of a log. Their events matter only if they name the member, or its own default.
_OF_OTHERS = ("fund/", "member/", "risk/", "sizing/")
# An event of more bytes than this names many members.
_LARGE = 10_000


def explain(
    store: Store,
    member: str,
    point: Point = NOW,
    *,
    topic: Topic | None = None,
    default: str | None = None,
    service: str | None = None,
    discreet: bool = False,
) -> Explanation:
    """Every figure of a member, or those of one topic, default or service.

    A `discreet` one is for the member's own eyes, and gives no other member's balance or bid.
    """
    with past(store, point) as then:
        member = as_known(member, dict(then.views.scan(MEMBERS)))
        found = figures_at(then, member, discreet=discreet)
        corrected = corrections_of(then, member, discreet=discreet)
        funds = {x: name for name, fund in then.views.scan(FUNDS) for x in fund.services}
        if default is not None:
            then.require_default(default)
    if topic:
        found = [each for each in found if each.topic == topic]
    if default is not None:
        # A service's calls and contributions are of no one default, so a topic can still name them.
        found = [x for x in found if x.default == default or (topic and not x.default)]
    if service is not None:
        known = {*funds, *(each.service for each in found if each.service)}
        if service not in known:
            hint = suggestion(service[:200], known)
            raise Malformed(f"there is no service {service!r:.200}{hint}")
        found = [x for x in found if x.service == service or x.fund == funds.get(service, "")]
    return Explanation(member, then.head.position, then.head.hash, found, corrected)


def figures_at(then: Past, member: str, *, discreet: bool) -> list[Figure]:
    return Explainer(then).figures(member, discreet=discreet)


class Explainer:
    """Parses only the events that a member's figures need, and keeps those that others need too."""

    def __init__(self, then: Past) -> None:
        self._then = then
        self._shared: dict[int, list[Record[Any]]] = {}

    def figures(self, member: str, *, discreet: bool) -> list[Figure]:
        its = self._then.member(member, discreet=discreet)
        tests = [mentions(name) for name in (member, its.default) if name]
        tallied, clearing = _topics(*TALLIED), _topics(*CLEARING)
        around, moving = [], []
        for row in self._then.rows():
            is_shared = not row.originator_id.startswith(_OF_OTHERS)
            may_move = row.topic in tallied or has_postings(row)
            is_named = (may_move or not is_shared) and any(test(row) for test in tests)
            if is_shared or is_named or row.topic in clearing:
                around.append(row)
            if (is_named and may_move) or row.topic in clearing:
                moving.append(row)
        own: dict[int, list[Record[Any]]] = {}

        def read(rows: Iterable[StoredRecord]) -> Iterator[Record[Any]]:
            for row in rows:
                is_shared = len(row.state) > _LARGE or not row.originator_id.startswith(_OF_OTHERS)
                kept = self._shared if is_shared else own
                if row.position not in kept:
                    kept[row.position] = list(filter(self._then.includes, [self._record(row)]))
                yield from kept[row.position]

        def of_class(kind: type[Event]) -> Iterator[Record[Any]]:
            topics = _topics(kind)
            return read([row for row in around if row.topic in topics])

        events = Events(of_class)
        return figures(member, its, self._then.views, read(moving), events, discreet=discreet)

    def _record(self, row: StoredRecord) -> Record[Any]:
        store, kind, messages = self._then.store, event_types().get(row.topic), [row.state]
        if is_part(row):
            count = read_record(row.state, EventPart.topic, row.position).data.parts
            messages = [each.state for each in store.records(row.position - count, count)]
        # A full reading says what is wrong with a bad one.
        return (kind and lazy_record(kind, messages)) or read_whole(row, store)


@cache
def _topics(*kinds: type[Event]) -> frozenset[str]:
    return frozenset(topic for topic, kind in event_types().items() if issubclass(kind, kinds))
