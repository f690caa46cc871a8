"""Asking the domain whether a step would be accepted, when some of its fields are not yet known."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from datetime import datetime
from functools import cache
from typing import Any

from domain.auctions.viewing import ranked_bids
from domain.catalogue import COMMAND_TYPES
from domain.core.aggregate import Change
from domain.core.errors import Refusal
from domain.core.ledger import path
from domain.model.books import Books
from domain.model.sandbox import Sandbox
from domain.model.sources import Sources
from domain.parsing import parse_command
from enquiries.past import Past
from projections.auctions import AUCTIONS
from projections.funds import MEMBERS

Fields = Mapping[str, Any]


class Trial:
    """The books at one moment. What is tried stands until `reset`."""

    def __init__(self, then: Past, sources: Sources, at: datetime) -> None:
        self.views, self.at = then.views, at
        original = cache(then.aggregate)
        self._sandbox = Sandbox(lambda id: deepcopy(original(id)), sources)
        self.reset = self._sandbox.reset

    @property
    def books(self) -> Books:
        return self._sandbox.books(self.at)

    def survivors(self, service: str) -> list[str]:
        members = self.views.scan(MEMBERS)
        return [name for name, x in members if service in x.services and not x.default]

    def give(self, type: str, fields: Fields) -> list[Change] | Refusal:
        def decide(books: Books) -> None:
            stand_ins = _STAND_INS[type](self, fields) if type in _STAND_INS else {}
            parse_command({"type": type, **fields_of(type, fields), **stand_ins}).decide(books)

        try:
            return self._sandbox.decide(decide, self.at)
        except Refusal as refusal:
            return refusal

    def alone(self, type: str, fields: Fields) -> list[Change] | Refusal:
        """What one step would do, leaving the books as they were."""
        result = self.give(type, fields)
        self.reset()
        return result


def fields_of(type: str, known: Fields) -> dict[str, Any]:
    takes = COMMAND_TYPES[type].model_fields
    return {name: value for name, value in known.items() if name in takes and value is not None}


def _least_sum(_: Trial, __: Fields) -> Fields:
    return {"amount": 1}


def _best_bid(trial: Trial, fields: Fields) -> Fields:
    bids = ranked_bids(trial.books, fields["default"], fields["auction"])
    if not bids:
        raise Refusal("no_bid", f"{fields['auction']} has no bid that could win")
    return {"winner": bids[0].member, "loss": 0}


def _any_bid(trial: Trial, fields: Fields) -> Fields:
    auction = trial.views.get(AUCTIONS, path(fields["default"], fields["auction"]))
    survivors = trial.survivors(auction.service) if auction else []
    invited = [x for x in survivors if auction and x in auction.participants]
    return {"member": _first(invited or survivors), "price": 0}


def _first(members: list[str]) -> str:
    if not members:
        raise Refusal("unknown_member", "the service has no other member")
    return members[0]


def _any_backup(trial: Trial, fields: Fields) -> Fields:
    return {"backup": _first(trial.survivors(fields["service"]))}


def _any_ratios(_: Trial, fields: Fields) -> Fields:
    given = fields.get("participants")
    return {"participants": {member: {"aip_ratio": 1} for member in given}} if given else {}


# For the fields that only the operator can give: values that no rule turns on.
_STAND_INS: dict[str, Callable[[Trial, Fields], Fields]] = {
    "record_margin_cover": _least_sum,
    "record_loss": _least_sum,
    "record_voluntary_payment": _least_sum,
    "open_auction": _any_ratios,
    "close_auction": _best_bid,
    "appoint_backup_member": _any_backup,
    "submit_bid": _any_bid,
    "cast_vote": lambda *_: {"in_favour": True},
    "close_service": lambda _, fields: {
        "accounts": [each | {"close_out": 0} for each in fields["accounts"]]
    },
}
