"""Restating a fund's figures in the currency of the fund that takes them over."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from domain.core import ledger
from domain.core.errors import Inconsistent
from domain.core.ledger import Pot, parts_of, path
from domain.core.money import round_half_up
from domain.core.quotation import Quotation
from domain.model.books import Books
from domain.model.exchange_rates import quotation
from domain.model.fund.state import Call, Contribution, DefaultFund, DefaultInFund, Indemnity


@dataclass
class Conversion:
    """From one currency to another at the last rate set. Nothing needs no rate."""

    books: Books
    source: str
    target: str
    # The rate, once one has been needed.
    quoted: Quotation | None = None

    def __call__(self, amount: int) -> int:
        if not amount or self.source == self.target:
            return amount
        self.quoted = self.quoted or quotation(self.books, self.source, self.target)
        if not self.quoted:
            raise Inconsistent("two currencies have no rate")
        return round_half_up(
            amount * self.quoted.price_of(self.source), self.books.unit(self.target)
        )

    def if_any(self, amount: int | None) -> int | None:
        return None if amount is None else self(amount)

    def call(self, call: Call, service: str) -> Call:
        figures = {"amount": self(call.amount), "outstanding": self(call.outstanding)}
        return call.model_copy(update={"service": service, **figures})

    def contribution(self, contribution: Contribution) -> Contribution:
        """Without its calls, which travel apart."""
        return replace(
            contribution,
            determined=self(contribution.determined),
            applied=self(contribution.applied),
            applied_before=self(contribution.applied_before),
            supplementary=self(contribution.supplementary),
            earlier=self.if_any(contribution.earlier),
            repaid=self.if_any(contribution.repaid),
            refilled=self(contribution.refilled),
            calls={},
        )

    def default(
        self, default: DefaultInFund, service: str, fund: DefaultFund, its_name: str
    ) -> DefaultInFund:
        """A default in one service, as it stands in a fund that has that service as `its_name`."""
        indemnities = {
            member: Indemnity(
                determined=self(each.determined),
                applied_before=self(each.applied_before),
                called=self(each.called),
                borne={pot: self(amount) for pot, amount in each.borne.items()},
                supplementary=self(each.supplementary),
                earlier=self.if_any(each.earlier),
                joiner=each.joiner,
                certified_limit=self.if_any(each.certified_limit),
                replenished=self(each.replenished),
            )
            for member, each in default.indemnities[service].items()
        }
        called_on = default.first_called_on.get(service)
        return DefaultInFund(
            member=default.member,
            noticed_on=default.noticed_on,
            noticed_at=0,
            indemnities={name: indemnities if name == its_name else {} for name in fund.services},
            completed_on=default.completed_on,
            first_called_on={its_name: called_on} if called_on else {},
            former_member=default.former_member,
        )


def joined(one: DefaultInFund, other: DefaultInFund | None) -> DefaultInFund:
    """One default in two services of a fund. It is complete when it is complete in both."""
    if other is None:
        return one
    days = [day for day in (one.completed_on, other.completed_on) if day]
    return replace(
        one,
        indemnities={name: x or other.indemnities[name] for name, x in one.indemnities.items()},
        completed_on=max(days) if len(days) == 2 else None,
        first_called_on=other.first_called_on | one.first_called_on,
    )


def within(calls: Iterable[Call], held: Mapping[Pot, int]) -> list[Call]:
    """One member's calls, with no more promised back than it holds: rounding can add a penny."""
    left, kept = dict(held), []
    for call in calls:
        if call.outstanding < 0:
            repayable = min(left[call.pot], -call.outstanding)
            left[call.pot] -= repayable
            call = call.model_copy(update={"outstanding": -repayable})
        kept.append(call)
    return kept


def in_transit(account: str, currency: str) -> str:
    """Where an account's money is between two funds' events of one command."""
    return path("transit", currency, *parts_of(account)[1:])


def payee(account: str, currency: str) -> str:
    """Whose money an account holds, for when there is no fund to take it."""
    match parts_of(account)[2:]:
        case [_, member, _]:
            return ledger.outside(currency, "member", member)
        case ["agent_resource", agent]:
            return ledger.outside(currency, "agent", agent)
    return ledger.outside(currency, "house")
