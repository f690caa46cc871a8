"""What must be true of the ledger at the end of every command.

A posting has one amount and two sides, so the books always sum to zero. These are the things that
could still go wrong.
"""

from collections import Counter
from typing import Any

from domain.core import ledger
from domain.core.ledger import parts_of
from domain.core.money import written
from domain.record import Record

# Money comes from these, so they alone may stand below zero.
_SOURCES = ("outside/", "fx/")


class LedgerCheck:
    def __init__(self) -> None:
        self._balances: Counter[str] = Counter()
        self._currency: dict[str, str] = {}
        self._applied: Counter[str] = Counter()
        self._touched: set[str] = set()

    def apply(self, record: Record[Any]) -> list[str]:
        """Take in an event, and return the faults that it shows."""
        faults = []
        for posting in record.data.postings:
            if posting.amount <= 0:
                faults.append(f"a posting to {posting.target} is for {written(posting.amount)}")
            faults += self._post(posting.source, -posting.amount, posting.currency)
            faults += self._post(posting.target, posting.amount, posting.currency)
        if record.endscommand and self._touched:
            faults += filter(None, map(self._fault_in, sorted(self._touched)))
            self._touched = set()
        return [f"at position {record.position}, {fault}" for fault in faults]

    def _post(self, account: str, amount: int, currency: str) -> list[str]:
        mixed = self._balances[account] and self._currency[account] != currency
        self._currency[account] = currency
        self._balances[account] += amount
        self._touched.add(account)
        if account.startswith("applied/"):
            loss = ledger.loss(*parts_of(account)[1:3])
            self._applied[loss] += amount
            self._touched.add(loss)
        return [f"{account} mixes {currency} with another currency"] if mixed else []

    def _fault_in(self, account: str) -> str | None:
        balance = self._balances[account]
        if balance < 0 and not account.startswith(_SOURCES) and not account.endswith("/due"):
            return f"{account} is overdrawn by {written(-balance)}"
        if account in self._applied and self._applied[account] > balance:
            return f"{written(self._applied[account])} has been applied to {account}, which is less"
        if balance and account.startswith("transit/"):
            return f"{written(balance)} is left in {account}"
        return None
