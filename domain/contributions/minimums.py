"""Keeping up the Minimum Contribution during a Cooling Off Period (2013: C7(d), E7(d), L7(d))."""

from datetime import date
from typing import Literal

from domain.contributions.cover import held_once_settled
from domain.contributions.due_dates import due_date
from domain.contributions.supplementary import survivors
from domain.core.errors import Refusal
from domain.core.ledger import POTS
from domain.core.times import Day
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.default_period import rules_for_default, suspensions
from domain.model.fund.call_book import CallBook
from domain.model.fund.calls import MinimumContributionsCalled
from domain.model.in_fund import InFund


class CallMinimumContributions(InFund):
    """During a default's Cooling Off Period, call each member back up to the minimum."""

    type: Literal["call_minimum_contributions"]
    due_on: Day | None = None

    def decide(self, books: Books) -> None:
        default, fund, calendar = (
            self.its_default(books),
            books.fund(self.fund),
            BusinessDays(books),
        )
        require_open(books, self.fund)
        rules = rules_for_default(books, default, self.fund)
        if not (rule := rules.suspension and rules.suspension.minimum_rule):
            raise Refusal("not_applicable", f"the fund {self.fund} has no Cooling Off Period")
        periods = (x for x in suspensions(books, fund, calendar) if x.default == self.default)
        if not any(books.today < each.resumes_on < date.max for each in periods):
            message = f"no Cooling Off Period is running for {self.default} in {self.fund}"
            raise Refusal("not_cooling_off", message, rule)
        book, due_on = CallBook(fund, books.today), due_date(books, calendar, self.due_on, 0)
        for service, member in survivors(books, fund):
            if fund.services[service][member].determined and service in rules.services:
                minimum = rules.services[service].minimum.value
                # Rule 15A: a Contribution includes the Unfunded Contributions deposited.
                held = sum(held_once_settled(fund, service, member, pot) for pot in POTS)
                book.make(
                    service,
                    member,
                    max(0, minimum - held),
                    pot="funded",
                    reason="minimum",
                    rule=rule,
                    due_on=due_on,
                    default=self.default,
                )
        event = MinimumContributionsCalled(
            fund=self.fund,
            default=self.default,
            currency=fund.currency,
            calls=book.calls,
            postings=book.postings,
            rule=rule,
        )
        books.emit(fund, event)
