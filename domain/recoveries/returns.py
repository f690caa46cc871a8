"""Giving members back what no loss has needed, once a default's management is complete."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from domain.contributions.payments import settle
from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import pro_rata, readable
from domain.core.values import Id
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import ContributionsCredited, UnfundedReturned
from domain.model.fund.state import DefaultFund


def require_completed(fund: DefaultFund, default: str, rule: str | None) -> None:
    if fund.default(default).completed_on is None:
        raise Refusal(
            "management_not_completed",
            f"{default} is still being managed in {fund.name}; "
            "give complete_default_management first",
            rule,
        )


def credit_to_contributions(
    books: Books,
    fund: DefaultFund,
    default: str,
    amounts: Mapping[str, int],
    source: str,
    rule: str | None,
    *,
    up_to_determined: bool = False,
) -> dict[str, int]:
    """Move amounts from `source` into the funded contributions of members that are staying.

    Returns what each was credited. The rest is for the caller to pay out.
    """
    credited: dict[str, dict[str, int]] = {}
    totals: dict[str, int] = {}
    postings: list[Posting] = []
    for member, amount in amounts.items():
        its_own = {
            service: members[member].determined
            for service, members in fund.services.items()
            if member in members and members[member].determined and not members[member].leaves_on
        }
        parts = pro_rata(amount, its_own, books.unit(fund.currency)) if its_own else {}
        for service, part in parts.items():
            if up_to_determined:
                part = min(part, its_own[service] - fund.held(service, member, "funded"))
            if part > 0:
                credited.setdefault(service, {})[member] = part
                totals[member] = totals.get(member, 0) + part
                pot = ledger.contribution(fund.name, service, member, "funded")
                postings += ledger.move(part, fund.currency, source, pot)
    if credited:
        event = ContributionsCredited(
            fund=fund.name,
            default=default,
            currency=fund.currency,
            credited=credited,
            postings=tuple(postings),
            rule=rule,
        )
        books.emit(fund, event)
    return totals


class ReturnUnfunded(Command):
    """After completion, give back the Unfunded Contributions that no loss has used."""

    type: Literal["return_unfunded"]
    default: Id
    service: Id
    paid: bool = Field(False, description="True repays them at once; else they are left due")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rules = books.rulebook_of(default).service(self.service)
        rule = rules.unfunded.rule if rules.unfunded else rules.contribution_rule
        fund = books.fund_in(default, books.rulebook_of(default).fund_of(self.service))
        require_completed(fund, self.default, rule)
        for name in fund.defaults:
            other = books.default(name)
            for each in other.funds:
                if fund.name in (each, *books.rulebook_of(other).lenders([each])):
                    _require_met(other, each, rule)

        book = CallBook(fund, books.today)
        returned: dict[str, int] = {}
        withdrawn: dict[str, int] = {}
        for member in sorted(set(fund.services[self.service]) - fund.defaulters):
            calls = fund.services[self.service][member].calls.values()
            unfunded = [call for call in calls if call.pot == "unfunded"]
            for call in unfunded:
                if call.default == self.default and call.outstanding > 0:
                    book.withdraw(call, call.outstanding)
                    withdrawn[member] = withdrawn.get(member, 0) + call.outstanding
            spare = fund.held(self.service, member, "unfunded") - self._kept(fund, member)
            if spare > 0:
                returned[member] = spare
                book.make(
                    self.service,
                    member,
                    -spare,
                    pot="unfunded",
                    reason="unused",
                    rule=rule,
                    default=self.default,
                )
        if not book.calls and books.pinned:
            return  # It was paid back all the same, and so falls due again.
        if not book.calls:
            message = f"no Unfunded Contribution is unused or unpaid in {self.service}"
            raise Refusal("nothing_to_return", message, rule)
        event = UnfundedReturned(
            fund=fund.name,
            default=self.default,
            service=self.service,
            currency=fund.currency,
            returned=returned,
            withdrawn=withdrawn,
            calls=book.calls,
            postings=book.postings,
            rule=rule,
        )
        books.emit(fund, event)
        if self.paid and returned:
            owed = [(call, call.outstanding) for call in book.calls if call.outstanding]
            settle(books, fund, self.service, owed)

    def _kept(self, fund: DefaultFund, member: str) -> int:
        """What is promised back already, or was paid for a default that is still being managed."""
        calls = fund.services[self.service][member].calls.values()
        unfunded = [call for call in calls if call.pot == "unfunded"]
        kept = -sum(call.outstanding for call in unfunded if call.outstanding < 0)
        for name, other in fund.defaults.items():
            if not other.completed_on and (its := other.indemnities[self.service].get(member)):
                unpaid = sum(max(0, call.outstanding) for call in unfunded if call.default == name)
                kept += max(0, its.called - unpaid - its.borne.get("unfunded", 0))
        return kept


def _require_met(default: DefaultEvent, fund: str, rule: str | None) -> None:
    if lacking := sum(loss.outstanding for loss in default.open_losses(fund)):
        raise Refusal(
            "loss_uncovered",
            f"{readable(lacking)} of the loss in {default.name} is not met in {fund}; "
            "give attribute_losses first",
            rule,
        )
