"""Interest on contributions held (F6, S6, L6, R7, E6). It is never part of a contribution."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import round_half_up
from domain.core.times import Day
from domain.core.values import Id, Ratio
from domain.model.books import Books
from domain.model.determinations import sizing_rules
from domain.model.fund.call_book import CallBook
from domain.model.fund.calls import InterestCharged
from domain.model.fund.state import DefaultFund
from domain.model.fund.transfers import ServiceTransferred
from domain.model.payees import pass_on
from domain.model.tenure import ONE_DAY, InterestPaid, Tenure

MAX_DAYS = 3660


def _annual(rate: Decimal) -> Decimal:
    if abs(rate) >= 1:
        raise ValueError(f"{rate} would be {rate:%} a year; write 4.25% as 0.0425")
    return rate


AnnualRate = Annotated[Ratio, AfterValidator(_annual)]


class PayInterest(Command):
    """Pay interest on what each member of a service held at the end of each day of a period."""

    reads_log: ClassVar[bool] = True

    type: Literal["pay_interest"]
    service: Id
    rate: AnnualRate | None = Field(None, description="For the whole period: 0.0425 is 4.25%")
    rates: dict[Day, AnnualRate] = Field({}, description="Each applies until the next")
    first_day: Day | None = Field(None, description="The day after the last paid, unless given")
    last_day: Day | None = Field(None, description="Yesterday, unless it is given")
    days_in_year: int | None = Field(None, ge=360, le=366, description="365 for GBP, else 360")

    @model_validator(mode="after")
    def _has_one_kind_of_rate(self) -> Self:
        if (self.rate is None) != bool(self.rates):
            raise ValueError("give one of `rate` and `rates`")
        return self

    def decide(self, books: Books) -> None:
        fund, tenure = books.fund_of(self.service), books.get(Tenure, self.service)
        rule = sizing_rules(books.rulebook, fund.name).services[self.service].interest_rule
        first, last = self._period(books.today, tenure, rule)
        if tenure.interest_from and first > tenure.interest_from:
            gap = f"{tenure.interest_from} to {first - ONE_DAY}"
            message = f"interest in {self.service} is left unpaid for {gap}; it can still be paid"
            books.warn("interest_gap", message)
        rates = {first: self.rate} if self.rate is not None else dict(sorted(self.rates.items()))
        if min(rates) > first:
            raise Refusal("missing_rate", f"`rates` has no rate for {first} or earlier", rule)
        days_in_year = self.days_in_year or (365 if fund.currency == "GBP" else 360)

        accrued: dict[str, Fraction] = {}
        starts = list(rates)
        for holder in holders(books, self.service):
            for day, held in _held_each_day(books, holder, self.service, first, last):
                rate = Fraction(rates[starts[bisect_right(starts, day) - 1]]) / days_in_year
                for member, amount in held.items():
                    accrued[member] = accrued.get(member, 0) + amount * rate
        unit = books.unit(fund.currency)
        sums = {name: x for name in sorted(accrued) if (x := round_half_up(accrued[name], unit))}
        paid = {member: x for member, x in sums.items() if member not in fund.defaulters}

        currency = fund.currency
        house = ledger.outside(currency, "house", "interest")
        event = InterestPaid(
            service=self.service,
            currency=currency,
            first_day=first,
            last_day=last,
            rates=rates,
            days_in_year=days_in_year,
            paid=paid,
            not_paid={member: x for member, x in sums.items() if member not in paid},
            postings=tuple(
                posting
                for member, amount in sums.items()
                for posting in ledger.move(
                    amount, currency, house, ledger.outside(currency, "interest", member)
                )
            ),
            rule=rule,
        )
        books.emit(tenure, event)
        pass_on(books, fund.name, currency, paid | event.not_paid, f"interest to {last}")
        _charge_defaulters(books, fund, event)

    def _period(self, today: date, tenure: Tenure, rule: str) -> tuple[date, date]:
        unpaid_from, gaps = tenure.interest_from, tenure.interest_gaps
        first, last = self.first_day or unpaid_from, self.last_day or today - ONE_DAY
        if first is None:
            cause = f"this is the first interest paid in {self.service}, so give `first_day`"
        elif (
            unpaid_from
            and first < unpaid_from
            and not any(a <= first and last <= b for a, b in gaps)
        ):
            cause = f"interest in {self.service} is paid up to {unpaid_from - ONE_DAY}"
            cause += "".join(f", but not for {a} to {b}" for a, b in gaps)
        elif last >= today:
            cause = f"interest is paid in arrears, and {last} is not over"
        elif not 0 <= (last - first).days < MAX_DAYS:
            cause = f"{first} to {last} is not a period of 1 to {MAX_DAYS:,} days"
        else:
            return first, last
        raise Refusal("wrong_interest_period", cause, rule)


def _charge_defaulters(books: Books, fund: DefaultFund, interest: InterestPaid) -> None:
    book, rule = CallBook(fund, books.today), interest.rule
    for member, amount in interest.not_paid.items():
        owed = max(0, -amount)
        book.make(
            interest.service,
            member,
            owed,
            pot="funded",
            reason="interest",
            rule=rule,
            outright=True,
        )
    if book.calls:
        event = InterestCharged(
            fund=fund.name,
            currency=fund.currency,
            calls=book.calls,
            postings=book.postings,
            rule=rule,
        )
        books.emit(fund, event)


def holders(books: Books, service: str) -> list[DefaultFund]:
    """Every fund that has had the service, since an edition may have moved it in the period."""
    funds = (each for rulebook in books.house.rulebooks for each in rulebook.funds.items())
    names = {name for name, rules in funds if service in rules.services}
    return [books.peek(DefaultFund, name) for name in sorted(names)]


def _held_each_day(
    books: Books, fund: DefaultFund, service: str, first: date, last: date
) -> Iterator[tuple[date, Counter[str]]]:
    """Each day's closing balances, from the last day back, found by undoing later postings."""
    held: Counter[str] = Counter()

    def post(account: str, amount: int) -> None:
        match ledger.parts_of(account):
            case ["fund", _, its_service, member, pot] if its_service == service:
                if pot in ledger.POTS:
                    held[member] += amount

    for account, balance in fund.balances.items():
        post(account, balance)
    changes = books.sources.changes(fund.id, fund.version)
    change = next(changes, None)
    for days_back in range((last - first).days + 1):
        day = last - ONE_DAY * days_back
        while change and (changed_on := books.local.day(change.timestamp)) > day:
            event = change.event
            if isinstance(event, ServiceTransferred) and event.service == service:
                _check_unchanged(event, changed_on)
            for each in event.postings:
                post(each.source, each.amount)
                post(each.target, -each.amount)
            change = next(changes, None)
        yield day, held


def _check_unchanged(transfer: ServiceTransferred, day: date) -> None:
    if (transfer.from_service, transfer.from_currency) != (transfer.service, transfer.currency):
        raise Refusal(
            "wrong_interest_period",
            f"until {day} these contributions were held for {transfer.from_service}, in "
            f"{transfer.from_currency}; give a `first_day` no earlier than that",
        )
