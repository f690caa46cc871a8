"""The state document from a long log, quickly.

Nearly every event sets a contribution or settles a call, and the state needs few of their fields.
Only those are decoded, and they go to the usual folds. The writer validated the whole event, and
`verify` does so again. Any other event is read in full.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from msgspec import DecodeError, Struct, defstruct
from msgspec.json import Decoder

from consumers.log.replay import Point, Progress, replay, unwatched
from consumers.log.store import Store
from domain.model.fund.contributions import CallsSettled, ContributionSet
from domain.record import Record, read_record
from projections.balances import post
from projections.funds import determine
from projections.state import State, state
from projections.views import on


class _Money(int):
    __slots__ = ()


def _money(_: type, written: str) -> _Money:
    if written[-3:-2] != ".":
        raise ValueError("not an amount")
    return _Money(written.replace(".", "", 1))


class _Posting(Struct):
    source: str
    target: str
    amount: _Money


class _Moved(Struct):
    postings: tuple[_Posting, ...]


class _Set(_Moved):
    fund: str
    service: str
    member: str
    amount: _Money
    fund_amount: _Money


class _Envelope(Struct):
    source: str
    time: datetime
    recordedtime: datetime
    sequence: str
    endscommand: bool
    hash: str

    @property
    def position(self) -> int:
        return int(self.sequence)


def _decoder(data: type[Any], *folds: Callable[..., None]) -> Callable[[bytes], Any]:
    for fold in folds:
        on(data)(fold)
    record = defstruct("Record", [("data", data)], bases=(_Envelope,))
    return Decoder(record, dec_hook=_money).decode


_DECODERS = {
    CallsSettled.topic: _decoder(_Moved, post),
    # It has the fold of its base class too.
    ContributionSet.topic: _decoder(_Set, determine),
}


def replayed_state(
    store: Store, point: Point, *, from_start: bool = False, progress: Progress = unwatched
) -> State:
    # These read models lack the outstanding calls, so they go no further.
    return state(replay(store, point, from_start=from_start, progress=progress, read=_skim))


def _skim(stored: bytes, topic: str, position: int) -> Record[Any]:
    if decode := _DECODERS.get(topic):
        try:
            record: Record[Any] = decode(stored)
            return record
        except DecodeError:
            pass  # A full reading says what is wrong.
    return read_record(stored, topic, position)
