"""Restoring a fund to its floor after a default (F7(c), CS7, R8(c), E8(c))."""

from typing import Literal

from pydantic import Field

from domain.contributions.cover import held_once_settled
from domain.contributions.due_dates import due_date
from domain.contributions.timing import require_aftermath
from domain.contributions.unposted import displaced
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import pro_rata, readable
from domain.core.times import Day
from domain.core.values import Amount, Id, is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.default_period import rules_for_default
from domain.model.determinations import Determinations
from domain.model.fund.call_book import CallBook
from domain.model.fund.calls import SupplementaryCallMade
from domain.model.fund.reduction import standing_fund_amount
from domain.model.fund.state import DefaultFund
from domain.model.tenure import Tenure
from domain.rulebook.sizing import SizingRules, Supplementary, limit


class CallSupplementary(Command):
    """Call for Supplementary Contributions, once a default's management is complete."""

    type: Literal["call_supplementary"]
    default: Id
    fund: Id
    floor: Amount | None = Field(None, description="Where the Risk Committee sets the floor")
    due_on: Day | None = None

    def decide(self, books: Books) -> None:
        fund = books.fund(self.fund)
        require_open(books, self.fund)
        sizing = rules_for_default(books, books.default(self.default), self.fund)
        if not (rules := sizing.supplementary):
            message = f"the fund {self.fund} has no Supplementary Contributions"
            raise Refusal("not_applicable", message)
        if fund.default(self.default).completed_on is None:
            message = f"the management of {self.default} is not complete"
            raise Refusal("default_not_completed", message, rules.rule)
        # A default from before this fund existed drew on it under another name.
        if self.fund in books.default(self.default).funds:
            require_aftermath(books, fund, self.default, rules.rule)

        determined = self._determined(books, fund, rules)
        last = books.get(Determinations, self.fund).last
        floor = limit("floor", sizing.floor, self.floor, len({m for _, m in determined})) or 0
        if last and self.floor is None and sizing.floor and sizing.floor.adjustable:
            floor = last.floor
        value = self._value(books, fund, rules)
        if value >= floor:
            raise Refusal(
                "floor_not_breached",
                f"the fund stands at {readable(value)}, with what has been called, and its floor "
                f"is {readable(floor)}",
                rules.rule,
            )

        calendar = BusinessDays(books)
        given = due_date(books, calendar, self.due_on, None)
        due_on = due_date(books, calendar, None, rules.business_days_to_pay) or given
        if given and given != due_on:
            message = f"{rules.rule} gives the members until {due_on}, so the call is due then"
            books.warn("day_outside_rule", message)
        book = CallBook(fund, books.today)
        by_service: dict[str, dict[str, int]] = {}
        shares = _shares(books, sizing, floor - value, determined, books.unit(fund.currency))
        for (service, member), share in shares.items():
            by_service.setdefault(service, {})[member] = determined[service, member]
            book.make(
                service,
                member,
                share,
                pot="funded",
                reason="supplementary",
                rule=rules.rule,
                due_on=due_on,
                default=self.default,
            )
        event = SupplementaryCallMade(
            fund=self.fund,
            default=self.default,
            currency=fund.currency,
            floor=floor,
            value=value,
            determined=by_service,
            due_on=due_on,
            holidays=calendar.holidays_met,
            raises_indemnity=bool(rules.raises_indemnity and rules.raises_indemnity.value),
            calls=book.calls,
            postings=book.postings,
            rule=rules.rule,
        )
        books.emit(fund, event)

    def _value(self, books: Books, fund: DefaultFund, rules: Supplementary) -> int:
        measured = [(service, member) for service, its in fund.services.items() for member in its]
        if rules.value == "held":
            measured = survivors(books, fund)
            value = sum(held_once_settled(fund, *each) for each in measured)
        else:
            calls = (books.rulebook.service(service).unfunded for service in fund.services)
            stays = any(each and is_set(each.set_off_outlasts_repayment) for each in calls)
            value = standing_fund_amount(fund, books.today, set_off_stays=stays)
        for service in fund.services:
            value += displaced(books, fund, service, (m for x, m in measured if x == service))
        return max(0, value)

    def _determined(
        self, books: Books, fund: DefaultFund, rules: Supplementary
    ) -> dict[tuple[str, str], int]:
        indemnities, determined = fund.default(self.default).indemnities, {}
        for service, member in survivors(books, fund):
            amount = fund.services[service][member].determined
            if rules.shares_as_at == "default":
                indemnity = indemnities.get(service, {}).get(member)
                amount = (
                    indemnity.base if indemnity and not (indemnity.joiner and fund.amount) else 0
                )
            if amount:
                determined[service, member] = amount
        if not determined:
            raise Refusal("no_members", f"the fund {self.fund} has no members to contribute")
        return determined


def survivors(books: Books, fund: DefaultFund) -> list[tuple[str, str]]:
    return [
        (service, member)
        for service, members in sorted(fund.services.items())
        for member in sorted(members.keys() - fund.defaulters)
        if not members[member].has_left(books.today)
    ]


def _shares(
    books: Books,
    sizing: SizingRules,
    amount: int,
    determined: dict[tuple[str, str], int],
    unit: int,
) -> dict[tuple[str, str], int]:
    """Rule 25: a leaver pays as if it were staying, and the others as if it had gone."""
    if sizing.suspension and sizing.suspension.method == "cooling_off":
        # C7(b) counts every non-defaulter, and Rule 33 of 2013 governs only determinations.
        return pro_rata(amount, determined, unit)
    staying = {
        (service, member): each
        for (service, member), each in determined.items()
        if not (notice := books.get(Tenure, service).notices.get(member))
        or (notice.is_overtaken(books.fund_of(service)) and not notice.retires_on)
    }
    return pro_rata(amount, determined, unit) | (pro_rata(amount, staying, unit) if staying else {})
