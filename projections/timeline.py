"""Each default's timeline: the events that name it, or that move a call made for it."""

from dataclasses import dataclass
from datetime import date, datetime

from domain.core.event import Event
from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.model.default.attribution import LossMet
from domain.model.fund.state import CallsChanged
from domain.record import Record
from projections.local_time import local_time
from projections.views import Table, Views, on

_NAMES = ("member", "service", "fund", "auction", "account")


@dataclass(frozen=True)
class Moment:
    """`amount` is what the event's postings move, where they all go one way, in one currency."""

    position: int
    time: datetime
    day: date
    event: str
    rule: str | None
    command: str
    by: str | None
    about: dict[str, str]
    currency: str | None
    amount: Money | None
    # The command that a correction has decided again, if this is one of its events.
    restates: str | None = None


# By default, then position.
TIMELINE: Table[Moment] = Table("timeline", Moment, history=True)


@on(Event, history=True)
def _note(views: Views, record: Record[Event]) -> None:
    event = record.data
    defaults = {vars(event).get("default")}
    for call in event.calls if isinstance(event, CallsChanged) else ():
        defaults.add(call.default)
    for default in filter(None, defaults):
        # With no postings, the fund's own event has told of it, with the amount.
        if event.postings or not isinstance(event, LossMet):
            views.put(TIMELINE, path(default, record.sequence), _moment(views, record))


def _moment(views: Views, record: Record[Event]) -> Moment:
    event = record.data
    legs = {(x.currency, parts_of(x.source)[0], parts_of(x.target)[0]) for x in event.postings}
    currency = legs.pop()[0] if len(legs) == 1 else None
    about = {x: name for x in _NAMES if isinstance(name := vars(event).get(x), str) and name}
    if isinstance(event, LossMet):
        about["layer"] = event.application.name
    return Moment(
        position=record.position,
        time=record.time,
        day=local_time(views).day(record.time),
        event=record.type.split(".")[1],
        rule=event.rule,
        command=record.commandid,
        by=record.commandby,
        about=about,
        currency=currency,
        amount=sum(posting.amount for posting in event.postings) if currency else None,
        restates=record.restates,
    )


def timeline(views: Views, default: str) -> list[Moment]:
    return [moment for _, moment in views.scan(TIMELINE, f"{path(default)}/")]
