"""Where a sum that is due to a member goes, if not to the member itself."""

from collections.abc import Mapping

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.money import share_within
from domain.core.tallies import minus, positive
from domain.model.books import Books
from domain.model.default.net_sums import SumKeptAsCover
from domain.model.default.state import DefaultEvent
from domain.model.fund.conversion import Conversion
from domain.model.member import Member
from domain.model.recoveries import RecoveryApplied
from domain.model.sponsorship import (
    AgentsRepaid,
    Sponsorship,
    agents_of,
    from_agents,
    through_agents,
)


def pass_on(books: Books, fund: str, currency: str, paid: Mapping[str, int], reason: str) -> None:
    """Follows an event that pays members from a fund.

    A Defaulter's sum is Margin Cover while its net sum is open (Rules 8(a), 15(a)), and a Sponsored
    Member's goes to its agents (Rules 16(a), 28).
    """
    for member, amount in sorted(positive(paid).items()):
        if default := _with_open_net_sum(books, member):
            is_agents = any(default.services[x] == fund for x, _ in agents_of(books, default))
            keep_as_cover(books, default, fund, currency, amount, reason, for_agents=is_agents)
        else:
            repay_agents(books, fund, currency, member, amount, reason)


def pass_on_recovery(
    books: Books, recovery: RecoveryApplied, paid: Mapping[str, int], reason: str
) -> None:
    """An agent has its part of a recovery whether or not it is still the agent (Rule 28)."""
    left, fund, currency = dict(paid), recovery.fund, recovery.currency
    for service, rules in books.rulebook_of(
        books.default(recovery.default)
    ).accounts.agents.items():
        for stake, parties in recovery.repaid.items():
            key = ledger.path(recovery.default, fund, stake)
            for member in sorted(parties.keys() & positive(left).keys()):
                if not (theirs := books.peek(Sponsorship, service, member).unrecovered.get(key)):
                    continue
                since = max(0, recovery.outstanding[stake][member] - sum(theirs.values()))
                amount = min(parties[member], left[member])
                parts = share_within(amount, {**theirs, member: since}, unit=books.unit(currency))
                if repaid := positive(parts | {member: 0}):
                    event = AgentsRepaid(
                        service=service,
                        member=member,
                        currency=currency,
                        reason=reason,
                        repaid=repaid,
                        stake=key,
                        postings=from_agents(member, minus({}, repaid), currency),
                        rule=rules.indemnity,
                    )
                    books.emit(books.get(Sponsorship, service, member), event)
                    keep_from_agents(books, fund, currency, repaid, reason)
                    left[member] -= sum(repaid.values())
    pass_on(books, fund, currency, left, reason)


def keep_from_agents(
    books: Books, fund: str, currency: str, paid: Mapping[str, int], reason: str
) -> None:
    """Follows an event that pays agents, any of which may be a Defaulter in its own business."""
    for agent, amount in sorted(positive(paid).items()):
        if default := _with_open_net_sum(books, agent):
            keep_as_cover(books, default, fund, currency, amount, reason, paid_as="agent")


def _with_open_net_sum(books: Books, member: str) -> DefaultEvent | None:
    name = books.peek(Member, member).default
    default = books.peek(DefaultEvent, name) if name else None
    return default if default and default.funds and is_net_sum_open(default) else None


def is_net_sum_open(default: DefaultEvent) -> bool:
    """A loss that comes to light after the surplus has gone opens the net sum again."""
    own = ("margin_cover", "defaulter_contribution")
    return not default.register.surplus_returned or any(
        default.loss(fund) > default.applied(fund, *own) for fund in default.funds
    )


def keep_as_cover(
    books: Books,
    default: DefaultEvent,
    fund: str | None,
    currency: str,
    amount: int,
    reason: str,
    *,
    paid_as: str = "member",
    for_agents: bool = False,
) -> None:
    into = min(default.funds, key=lambda x: (default.funds[x] != currency, x != fund, x))
    convert = Conversion(books, currency, default.funds[into])
    kept = convert(amount)
    event = SumKeptAsCover(
        default=default.name,
        fund=into,
        service=min(service for service, its in default.services.items() if its == into),
        account=HOUSE_ACCOUNT,
        currency=convert.target,
        amount=kept,
        reason=reason,
        rate=convert.quoted,
        for_agents=for_agents,
        postings=ledger.exchange(
            amount,
            currency,
            ledger.outside(currency, paid_as, default.member),
            kept,
            convert.target,
            ledger.margin_cover(default.name, into, HOUSE_ACCOUNT),
        ),
        rule=books.rulebook_of(default).rules.margin_cover,
    )
    books.emit(default, event)


def repay_agents(
    books: Books, fund: str, currency: str, member: str, amount: int, reason: str
) -> None:
    rulebook = books.rulebook
    for service, rules in rulebook.accounts.agents.items():
        if rulebook.fund_of(service) != fund:
            continue
        parts, postings = through_agents(books, service, member, -amount, currency)
        if parts:
            event = AgentsRepaid(
                service=service,
                member=member,
                currency=currency,
                reason=reason,
                repaid=minus({}, parts),
                postings=postings,
                rule=rules.indemnity,
            )
            books.emit(books.get(Sponsorship, service, member), event)
            keep_from_agents(books, fund, currency, event.repaid, reason)
            return
