"""Explaining a member's losses, calls and contributions from the log."""

from consumers.enquiries.corrections import corrections_of
from consumers.enquiries.past import NOW, Past, mentions, past
from consumers.log.replay import Point
from consumers.log.store import Store, StoredRecord
from domain.core.errors import Malformed, suggestion
from domain.core.importing import import_all
from domain.core.spelling import as_known
from domain.model.fund.transfers import FundClosed
from projections import explanations
from projections.explanations.explanation import Explanation, Figure, figures
from projections.explanations.figures import Topic
from projections.funds import FUNDS, MEMBERS

# Each subject registers the words for its own events.
import_all(explanations)

# The bulk of a log. Their events matter only if they name the member, or its own default.
_OF_OTHERS = ("fund/", "member/", "risk/", "sizing/")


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
    row = then.member(member, discreet=discreet)
    tests = [mentions(name) for name in (member, row.default) if name]

    def wanted(stored: StoredRecord) -> bool:
        is_general = stored.topic == FundClosed.topic or not stored.originator_id.startswith(
            _OF_OTHERS
        )
        return is_general or any(test(stored) for test in tests)

    return figures(member, row, then.views, then.records(wanted), discreet=discreet)
