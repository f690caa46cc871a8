"""The figures that an approver is shown: what a command would do, worked out on copies."""

import re
from collections.abc import Iterable, Sequence
from copy import deepcopy
from datetime import datetime
from functools import cache
from typing import Any

from pydantic_core import from_json, to_json

from domain.core.aggregate import Aggregate, Change
from domain.core.command import Command, digest
from domain.core.times import LocalTime
from domain.model.auctions.events import AuctionClosed
from domain.model.books import Books
from domain.model.corrections import CorrectionMade, Rewound
from domain.model.default.close_out import DefaultNoticeIssued
from domain.model.fund.indemnities import IndemnitiesFixed
from domain.model.proposal import Effect
from domain.model.whole_units import in_whole_units

# A value in JSON that is a time.
_MOMENT = re.compile(
    rb'"(?<=[:,[]")([0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]{8,15}(?:Z|[-+][0-9]{2}:[0-9]{2}))"(?!:)'
)
# All that may be told of an auction's close while it can still be rejected, and the bids replaced.
_OF_A_CLOSE = ("default", "auction", "portfolio", "currency", "loss", "gain", "rule", "postings")


def rehearse(command: Command, books: Books) -> list[Change]:
    """The events that a command would emit now. The books are left as they are."""

    @cache
    def copy_of(id: str) -> Aggregate:
        return deepcopy(books.load(id))

    copies = Books(copy_of, books.sources, books.at)
    in_whole_units(command, copies, command.decide)
    for warning in copies.warnings:
        books.warn(warning.code, warning.message)
    return copies.changes


def effects_of(
    changes: Iterable[Change], local: LocalTime, *, public: bool = True
) -> tuple[Effect, ...]:
    """Those of a proposal are `public`: they are in the log before the step is taken."""
    return tuple(
        Effect(type=x.event.topic, subject=x.originator_id, data=_figures(x, local, public))
        for x in changes
        # A correction's figures are its amendments and their sum, not all that it restates.
        if x.restates is None and not isinstance(x.event, CorrectionMade | Rewound)
    )


def fingerprint(effects: Iterable[Effect]) -> str:
    return digest([dict(effect) for effect in effects])


def gives_the_same(changes: Sequence[Change], proposed: Sequence[Effect], local: LocalTime) -> bool:
    """Whether an earlier release's effects still hold, apart from fields that it did not have."""
    return len(changes) == len(proposed) and all(
        (now.type, now.subject) == (then.type, then.subject)
        and _agrees(change.event, now.data, then.data)
        for change, now, then in zip(changes, effects_of(changes, local), proposed, strict=False)
    )


def _agrees(value: Any, now: Any, then: Any) -> bool:
    """`now` is `value` as JSON. A record may gain a field, but a mapping may not gain a key."""
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return all(map(_agrees, value, now, then))
    if not (isinstance(now, dict) and isinstance(then, dict)):
        return bool(now == then)
    if isinstance(value, dict):
        values = dict(zip(now, value.values(), strict=True))
        return now.keys() == then.keys() and all(_agrees(values[k], now[k], then[k]) for k in now)
    return all(k in now and _agrees(getattr(value, k, None), now[k], then[k]) for k in then)


def _figures(change: Change, local: LocalTime, public: bool) -> dict[str, Any]:
    """Approval comes minutes after a proposal, and other members pay in between. So the time of
    day and a call's serial number are no part of the figures. Days, due dates among them, are."""
    written = to_json(change.event, exclude=set(change.event.sealed) or None)
    data: dict[str, Any] = from_json(_MOMENT.sub(lambda moment: _its_day(moment, local), written))
    for call in data.get("calls", ()):
        del call["number"]
    if isinstance(change.event, IndemnitiesFixed):
        # A notice is approved whatever the contributions then are, since it cannot wait for them.
        del data["indemnities"], data["fund_amount"]
    if isinstance(change.event, DefaultNoticeIssued):
        # Nor can it wait for an earlier default to stand still.
        del data["earlier_certified"], data["had_borne"]
    if public and isinstance(change.event, AuctionClosed):
        # A hash of the bids could be guessed. The version moves with each new bid too.
        data = {name: data[name] for name in _OF_A_CLOSE} | {"version": change.originator_version}
    return data


def _its_day(moment: re.Match[bytes], local: LocalTime) -> bytes:
    try:
        return to_json(local.day(datetime.fromisoformat(moment[1].decode())))
    except (ValueError, OverflowError):
        return moment[0]  # Someone's own text, which only looks like a time.
