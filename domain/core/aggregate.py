"""What every aggregate has, on the `eventsourcing` library."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, ClassVar, Self, dataclass_transform

from eventsourcing.domain import BaseAggregate, CanMutateAggregate

from domain.core.copying import copied
from domain.core.errors import Inconsistent
from domain.core.event import Event
from domain.core.ledger import OWNED, parts_of, path
from domain.core.money import Money

AGGREGATE_TYPES: dict[str, type["Aggregate"]] = {}

_BEFORE_ALL = datetime.min.replace(tzinfo=UTC)


@dataclass
class Change(CanMutateAggregate[str]):
    """An event in its place in an aggregate's stream, at its business time."""

    originator_id: str
    originator_version: int
    timestamp: datetime
    event: Event
    # In a correction: the id of the command that has been decided again, or inserted.
    restates: str | None = None

    def apply(self, aggregate: "Aggregate") -> None:
        # Before the event, so that it can note its own time.
        aggregate.modified_on = self.timestamp
        for posting in self.event.postings:
            aggregate.post(posting.source, -posting.amount)
            aggregate.post(posting.target, posting.amount)
        self.event.apply(aggregate)


@dataclass_transform(field_specifiers=(field,))
class Aggregate(BaseAggregate[str]):
    """State that changes only by events. Its fields have defaults, and pydantic can store them.

    Every aggregate starts blank, at version 0, so there are no creation events. Its id is its
    `kind` and then its name: `fund/rates`.
    """

    kind: ClassVar[str]
    # Whether it records who did and allowed what, so that no correction may rewind it.
    lasting: ClassVar[bool] = False

    balances: dict[str, Money] = field(default_factory=dict)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if cls.kind in AGGREGATE_TYPES:
            raise Inconsistent(f"two aggregates are named {cls.kind}")
        AGGREGATE_TYPES[cls.kind] = cls

    @classmethod
    @lru_cache(maxsize=4096)
    def id_of(cls, *name: str) -> str:
        return path(cls.kind, *name)

    @classmethod
    def restore(
        cls, id: str, version: int = 0, modified_on: datetime = _BEFORE_ALL, **state: Any
    ) -> Self:
        aggregate = cls.__new__(cls)
        aggregate.__base_init__(id, version, modified_on)
        cls.__init__(aggregate, **state)
        return aggregate

    def __deepcopy__(self, _: object) -> Self:
        copy = object.__new__(type(self))
        vars(copy).update(copied(vars(self)))
        return copy

    @property
    def name(self) -> str:
        return _name_in(self.id)

    @property
    def exists(self) -> bool:
        # Not its version, which goes on rising when a correction rewinds it to nothing.
        return self.modified_on != _BEFORE_ALL

    def balance(self, account: str) -> int:
        return self.balances.get(account, 0)

    def post(self, account: str, amount: int) -> None:
        if not account.startswith(f"{self.id}/"):
            if account.startswith(OWNED):
                raise Inconsistent(f"{self.id} cannot post to {account}")
        elif balance := self.balances.get(account, 0) + amount:
            if not (balance > 0 or account.endswith("/due")):
                raise Inconsistent(f"{account} is overdrawn")
            self.balances[account] = balance
        else:
            del self.balances[account]


@lru_cache(maxsize=4096)
def _name_in(id: str) -> str:
    return parts_of(id)[-1]


def is_lasting(id: str) -> bool:
    return AGGREGATE_TYPES[id.partition("/")[0]].lasting


def blank(id: str) -> Aggregate:
    """The aggregate with this id, before its first event."""
    return AGGREGATE_TYPES[id.partition("/")[0]].restore(id)
