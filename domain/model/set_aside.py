"""Money that is set aside for defaults, and set afresh from time to time (Rule 15(d))."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from domain.core import ledger
from domain.core.ledger import Posting
from domain.core.money import Money


@dataclass(frozen=True)
class Setting:
    amount: Money
    # The defaults that came too soon for it.
    after: tuple[str, ...] = ()


def next_setting(settings: Sequence[Setting], amount: int, complete: Mapping[str, bool]) -> Setting:
    """A reinstatement is for later defaults. The first amount is for those still open as well."""
    is_first = not any(each.amount for each in settings)
    return Setting(amount, tuple(name for name, x in complete.items() if x or not is_first))


@dataclass(frozen=True)
class Entitlement:
    """A default's place at such money: which setting it draws on, and what that has left."""

    setting: int | None
    left: int
    is_current: bool
    # How far the account stands below what the current setting should have left.
    shortage: int = 0

    @classmethod
    def of(
        cls, default: str, settings: Sequence[Setting], balance: int, taken: Mapping[str, int]
    ) -> Self:
        if not settings:
            return cls(None, balance, is_current=True)

        def setting_of(name: str) -> int | None:
            return max((at for at, x in enumerate(settings) if name not in x.after), default=None)

        def left_of(setting: int | None) -> int:
            amount = 0 if setting is None else settings[setting].amount
            return amount - sum(x for name, x in taken.items() if setting_of(name) == setting)

        its, current = setting_of(default), len(settings) - 1
        if its == current:
            return cls(its, min(balance, left_of(its)), is_current=True)
        return cls(its, left_of(its), is_current=False, shortage=max(0, left_of(current) - balance))

    def postings(
        self, amount: int, currency: str, account: str, owner: str, applied: str
    ) -> tuple[Posting, ...]:
        """Once the money has been set afresh, an earlier default deals with its owner instead."""
        from_account = amount if self.is_current else min(0, max(amount, -self.shortage))
        return (
            *ledger.move(from_account, currency, account, applied),
            *ledger.move(amount - from_account, currency, owner, applied),
        )
