"""What a Default Notice does to the other members: it fixes their liability, and ends notices."""

from datetime import date

from domain.core.values import is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default_period import suspensions
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import ContributionSet, LiabilityDated
from domain.model.fund.state import DefaultFund, Indemnity
from domain.model.member import Member, ServicesChanged
from domain.model.tenure import ONE_DAY, Notice, NoticeChanged, Tenure


def indemnities_now(books: Books, fund: DefaultFund) -> dict[str, dict[str, Indemnity]]:
    """Rule 21(a): each member's contribution as last determined, and as it stood before today."""
    indemnities: dict[str, dict[str, Indemnity]] = {service: {} for service in fund.services}
    for service, members in fund.services.items():
        for member, each in members.items():
            earlier = each.earlier if each.determined_on == books.today else None
            if each.counted and (each.determined or earlier) and not each.has_left(books.today):
                indemnities[service][member] = Indemnity(
                    each.determined,
                    each.applied_before,
                    supplementary=each.supplementary,
                    earlier=earlier,
                    joiner=_is_joiner(books, fund, service, member),
                )
    return indemnities


def _is_joiner(books: Books, fund: DefaultFund, service: str, member: str) -> bool:
    """Whether no Determination Date before today has set its contribution (R9(b))."""
    its = fund.services[service][member]
    if not its.joiner and its.joiner_until != books.today:
        return False
    sizing = books.rulebook.sizing.get(fund.name)
    if not (sizing and sizing.services[service].joining_is_a_determination):
        return True
    # F2(a) of 2013: the day on which it joined was one, unless that was in a Default Period.
    day = its.joined_on or its.determined_on or books.today
    return day == books.today or any(
        each.noticed_on <= day < each.resumes_on
        and member not in fund.defaults[each.default].indemnities[service]
        for each in suspensions(books, fund, BusinessDays(books))
    )


def reinstate_resigners(books: Books, defaulter: Member) -> None:
    """F3(d)(iv) runs to the end of the payment date, so one let go earlier today has not left."""
    today = books.today
    gone = [
        (service, member, notice)
        for sizing in books.rulebook.sizing.values()
        for service in sorted(sizing.services)
        for member, notice in sorted(books.peek(Tenure, service).paid_out.items())
        if notice.effective_on == today < (notice.retires_on or date.max)
        and books.fund_of(service).services[service][member].leaves_on == today
    ]
    if not gone:
        return
    places = {x: books.fund_of(x).services[x][defaulter.name] for x in defaulter.services}
    services = [x for x, its in places.items() if not its.has_left(today)]
    services += [service for service, member, _ in gone if member == defaulter.name]
    funds = {books.rulebook.fund_of(service) for service in services}
    for service, member, notice in gone:
        fund = books.fund_of(service)
        rules = books.rulebook.sizing[fund.name].services[service]
        if fund.name in funds or (funds and is_set(rules.lapses_with_any_default)):
            rule = (rules.accelerated_resignation or rules).rule
            _reinstate(books, service, member, notice, rule)


def _reinstate(books: Books, service: str, name: str, notice: Notice, rule: str) -> None:
    fund, member, today = books.fund_of(service), books.member(name), books.today
    if service not in member.services:
        services = (*member.services, service)
        books.emit(member, ServicesChanged(member=name, services=services, rule=rule))
    dated = NoticeChanged(service=service, member=name, change="dated", notice=notice, rule=rule)
    books.emit(books.get(Tenure, service), dated)
    stays = LiabilityDated(
        fund=fund.name, service=service, member=name, leaves_on=today + ONE_DAY, rule=rule
    )
    books.emit(fund, stays)
    book, amount = CallBook(fund, today), fund.services[service][name].earlier or 0
    book.call_up_to(service, name, amount, rule, today)
    again = ContributionSet(
        fund=fund.name,
        service=service,
        member=name,
        currency=fund.currency,
        amount=amount,
        fund_amount=fund.amount,
        day=today,
        joins_defaults=(),
        calls=book.calls,
        postings=book.postings,
        rule=rule,
    )
    books.emit(fund, again)


def end_overtaken_notices(books: Books, fund: DefaultFund) -> None:
    """F3(d): a default before its payment date is out ends a resignation after an earlier one."""
    for name, sizing in sorted(books.rulebook.sizing.items()):
        rule = sizing.leaving.liability
        for service, rules in sorted(sizing.services.items()):
            if name != fund.name and not is_set(rules.lapses_with_any_default):
                continue
            for member, notice in sorted(books.peek(Tenure, service).notices.items()):
                its = books.peek(DefaultFund, name).services[service][member]
                if notice.is_overtaken(fund) and its.leaves_on != notice.retires_on:
                    stays = LiabilityDated(
                        fund=name,
                        service=service,
                        member=member,
                        leaves_on=notice.retires_on,
                        rule=rule,
                    )
                    books.emit(books.fund(name), stays)
                if notice.is_overtaken(fund) and name != fund.name:
                    # Its own fund keeps no record of this default to tell it by later.
                    lapsed = NoticeChanged(
                        service=service,
                        member=member,
                        change="lapsed",
                        notice=notice.once_lapsed,
                        rule=rule,
                    )
                    books.emit(books.get(Tenure, service), lapsed)
