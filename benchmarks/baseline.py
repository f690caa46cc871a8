"""The plain `eventsourcing` application that a team would otherwise write.

One fund aggregate, and one event and one save for each command, with the library's cache on. It
is as durable as Backstop: SQLite syncs its write-ahead log at every commit. It has no hash chain,
ledger, command ids, business time or read models, and it applies no rule of the waterfall.
"""

import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, Self
from uuid import NAMESPACE_URL, UUID, uuid5

from eventsourcing.application import Application
from eventsourcing.domain import Aggregate, event

# By default the cache copies the aggregate for each command, which is over half of the time.
NO_COPIES = {"DEEPCOPY_FROM_AGGREGATE_CACHE": "n"}


class Fund(Aggregate):
    @staticmethod
    def create_id() -> UUID:
        return uuid5(NAMESPACE_URL, "/fund")

    def __init__(self) -> None:
        self.determined: dict[str, dict[str, Decimal]] = {}
        self.funded: dict[str, dict[str, Decimal]] = {}

    @event("ContributionSet")
    def set_contribution(self, service: str, member: str, amount: Decimal, paid: bool) -> None:
        self.determined.setdefault(service, {})[member] = amount
        funded = self.funded.setdefault(service, {})
        funded[member] = amount if paid else funded.get(member, Decimal(0))

    @event("PaymentRecorded")
    def record_payment(self, service: str, member: str, amount: Decimal) -> None:
        self.funded[service][member] += amount

    @event("CallsSettled")
    def settle_calls(self, service: str) -> None:
        self.funded[service] = dict(self.determined[service])

    @event("CommandNoted")
    def note(self, command: dict[str, Any]) -> None:
        """Any other command is only recorded."""

    def obey(self, command: dict[str, Any]) -> None:
        match command:
            case {"type": "set_contribution", "service": service, "member": member}:
                paid = command.get("paid", False)
                self.set_contribution(service, member, Decimal(command["amount"]), paid)
            case {"type": "record_payment", "service": service, "member": member}:
                self.record_payment(service, member, Decimal(command["amount"]))
            case {"type": "settle_calls", "service": service}:
                self.settle_calls(service)
            case _:
                self.note(command)


class Baseline(Application[UUID]):
    def __init__(self, **settings: str) -> None:
        super().__init__({"AGGREGATE_CACHE_MAXSIZE": "10"} | settings)
        if not self.recorder.max_notification_id():
            self.save(Fund())

    @classmethod
    def on_sqlite(cls, db: Path, **settings: str) -> Self:
        return cls(PERSISTENCE_MODULE="eventsourcing.sqlite", SQLITE_DBNAME=str(db), **settings)

    def run(self, file: Path) -> None:
        for command in _commands(file):
            fund = self.fund()
            fund.obey(command)
            self.save(fund)

    def load(self, file: Path) -> None:
        """Give the same events as `run`, in one save, to have a long log to replay."""
        fund = self.fund()
        for command in _commands(file):
            fund.obey(command)
        self.save(fund)

    def fund(self) -> Fund:
        """From the cache, or else by a replay from the first event."""
        return self.repository.get(Fund.create_id())


def _commands(file: Path) -> Iterator[dict[str, Any]]:
    with file.open(encoding="utf-8") as lines:
        yield from map(json.loads, lines)
