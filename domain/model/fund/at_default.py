"""What a Default Notice does to the other members: it fixes their liability, and ends notices."""

from domain.core.values import is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default_period import suspensions
from domain.model.fund.contributions import LiabilityDated
from domain.model.fund.state import Contribution, DefaultFund, Indemnity
from domain.model.tenure import NoticeChanged, Tenure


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
                    joiner=_is_joiner(books, fund, service, each),
                )
    return indemnities


def _is_joiner(books: Books, fund: DefaultFund, service: str, its: Contribution) -> bool:
    """Whether no Determination Date before today has set its contribution (R9(b))."""
    if not its.joiner and its.joiner_until != books.today:
        return False
    sizing = books.rulebook.sizing.get(fund.name)
    if not (sizing and sizing.services[service].joining_is_a_determination):
        return True
    # F2(a) of 2013: the day on which it joined was one, unless that was in a Default Period.
    day = its.determined_on
    return day == books.today or any(
        fund.defaults[each.default].noticed_at < its.determined_at
        and (day or books.today) < each.resumes_on
        for each in suspensions(books, fund, BusinessDays(books))
    )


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
