"""The Porting Windows (Client Clearing Annex 4.1)."""

from datetime import datetime, timedelta
from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Inconsistent, Refusal
from domain.core.money import readable
from domain.core.times import Time
from domain.core.values import Amount, Cited, Id
from domain.model.books import Books
from domain.model.default.accounts import PortingWindowReduced, PortingWindowSet
from domain.model.default.register import WITH_DEADLINE, AccountKind
from domain.model.default.state import DefaultEvent
from domain.model.segregation import client_account


class SetPortingWindow(Command):
    """Set or extend the time within which a service's client accounts may be ported."""

    type: Literal["set_porting_window"]
    default: Id
    service: Id
    until: Time
    kind: AccountKind | None = Field(None, description="Every kind that has one, if left out")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rulebook = books.rulebook_of(default)
        rulebook.service(self.service)
        default.fund_of(self.service)
        limits = rulebook.accounts.porting_window
        rule = limits.least_hours.rule if limits else None
        if self.kind and self.kind not in WITH_DEADLINE:
            message = f"an account of the kind {self.kind} has no time limit for porting"
            raise Refusal("wrong_account", message, rule)
        _require_length(books, default, self.until, limits.least_hours if limits else None)
        kinds = (self.kind,) if self.kind else WITH_DEADLINE
        for kind, ends in default.register.windows.get(self.service, {}).items():
            if kind in kinds and self.until < ends:
                raise Refusal(
                    "porting_window_too_short",
                    f"the window for {kind} accounts runs until {books.local.readable(ends)}, "
                    "and can be shortened only for one account, by reduce_porting_window",
                    rule,
                )
        event = PortingWindowSet(
            default=self.default, service=self.service, kinds=kinds, until=self.until, rule=rule
        )
        books.emit(default, event)


class ReducePortingWindow(Command):
    """Shorten one account's Porting Window."""

    type: Literal["reduce_porting_window"]
    default: Id
    account: Id
    until: Time
    required_margin: Amount = Field(description="The account's Required Margin Amount now")
    collateral: Amount = Field(description="Its collateral at the time of the default")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        limits = books.rulebook_of(default).accounts.porting_window
        rule = limits.reduction_trigger.rule if limits else None
        account = client_account(default, self.account)
        ends = default.register.window_ends(account)
        if account.status != "awaiting_porting" or ends is None or ends <= self.until:
            message = f"{self.account} has no Porting Window that runs beyond"
            raise Refusal(
                "no_porting_window", f"{message} {books.local.readable(self.until)}", rule
            )
        trigger = limits.reduction_trigger.value if limits else 0
        if self.required_margin < self.collateral * Fraction(trigger):
            raise Refusal(
                "trigger_not_met",
                f"the required margin of {readable(self.required_margin)} is less than "
                f"{trigger:.0%} of the collateral of {readable(self.collateral)}",
                rule,
            )
        least = limits.least_hours_if_reduced if limits else None
        _require_length(books, default, self.until, least)
        event = PortingWindowReduced(
            default=self.default,
            account=self.account,
            until=self.until,
            required_margin=self.required_margin,
            collateral=self.collateral,
            rule=rule,
        )
        books.emit(default, event)


def _require_length(
    books: Books, default: DefaultEvent, until: datetime, hours: Cited[int] | None
) -> None:
    if default.noticed_at is None:
        raise Inconsistent("a default has no notice")
    earliest = max(books.at, default.noticed_at + timedelta(hours=hours.value if hours else 0))
    if until < earliest:
        length = f"it lasts at least {hours.value} hours from the notice, and " if hours else ""
        raise Refusal(
            "porting_window_too_short",
            f"the window cannot end before {books.local.readable(earliest)}: "
            f"{length}never ends in the past",
            hours.rule if hours else None,
        )
