"""A fund that is closed for lack of resources, and its members' final net sums."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar, Self

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.money import Money, pro_rata, share_within
from domain.core.tallies import minus, plus, positive
from domain.core.values import Frozen
from domain.model.books import Books
from domain.model.default.state import DefaultEvent, DefaultStep
from domain.rulebook.closure import Method


@dataclass
class BadDebt:
    """What has been written off of one member's net sum, and who bears it."""

    amount: Money = 0
    shares: dict[str, Money] = field(default_factory=dict)
    # The debtor's own part in the shortfall, which it takes up again by paying.
    borne: Money = 0
    weight: Money = 0


class ServiceClosure(Aggregate):
    """A fund's closure, from the Insufficient Resources Determination to the last payment."""

    kind: ClassVar[str] = "closure"

    default: str = ""
    rule: str | None = None
    currency: str = ""
    close_out_on: date | None = None
    account_from: date | None = None
    # The defaults whose losses the final account met. It is empty until that is taken.
    defaults: list[str] = field(default_factory=list)
    # The haircuts and charges that the account gave back.
    distribution_repaid: dict[str, Money] = field(default_factory=dict)
    # What a shortfall is shared by, and the most that each member can bear of it.
    weights: dict[str, Money] = field(default_factory=dict)
    limits: dict[str, Money] | None = None
    # Each member's claim on the account after its share, by which instalments are paid.
    claims: dict[str, Money] = field(default_factory=dict)
    borne: dict[str, Money] = field(default_factory=dict)
    # What remains of each final net sum. It is positive if the clearing house pays.
    unsettled: dict[str, Money] = field(default_factory=dict)
    bad_debts: dict[str, BadDebt] = field(default_factory=dict)
    # What the account has found for the losses.
    raised: Money = 0
    # By default: the uncovered loss that the account did not lack, being owed to no member.
    spared: dict[str, Money] | None = None

    def share(self, shortfall: int, unit: int) -> dict[str, int]:
        """One whose share was partly written off gains by a fall, and bears no more of a rise."""
        debtors = plus({name: debt.weight for name, debt in self.bad_debts.items()})
        if not debtors:
            return share_shortfall(shortfall, self.weights, self.limits, unit)
        limits = self.limits or dict.fromkeys(self.weights, shortfall)
        limits = limits | {name: self.borne.get(name, 0) for name in debtors}
        return share_shortfall(shortfall, self.weights | debtors, limits, unit)

    def room(self) -> int | None:
        """How much more the members can be made to bear, if there is a most."""
        if self.limits is None:
            return None if self.weights else 0
        return sum(max(0, self.limits[name] - self.borne.get(name, 0)) for name in self.weights)


def share_shortfall(
    shortfall: int, weights: Mapping[str, int], limits: Mapping[str, int] | None, unit: int
) -> dict[str, int]:
    if limits is not None:
        return share_within(
            shortfall, {member: limits[member] for member in weights}, weights, unit
        )
    return plus(pro_rata(shortfall, weights, unit)) if weights else {}


def is_closed(books: Books, default: DefaultEvent, fund: str) -> bool:
    """Whether a final account has been taken of a default's losses in a fund."""
    return default.name in books.peek(ServiceClosure, fund).defaults


def net_sum(fund: str, member: str) -> str:
    """The account in which a member's final net sum is gathered, and from which it is settled."""
    return ledger.path("net_sum", fund, member, "due")


def require_open(books: Books, fund: str, *, or_closing: bool = False) -> None:
    """A fund is closing from its determination until its final account, and can still be paid."""
    closure = books.peek(ServiceClosure, fund)
    if closure.defaults if or_closing else closure.exists:
        message = f"{fund} is closed out as of {closure.close_out_on}, for lack of resources"
        raise Refusal("service_closed", message, closure.rule)


class InsufficientResourcesDetermined(DefaultStep, topic="insufficient_resources_determined.v1"):
    """A fund's services will close, and their contracts be closed out as of `close_out_on`."""

    fund: str
    currency: str
    method: Method
    loss: Money
    resources: Money
    close_out_on: date
    holidays: tuple[date, ...]
    # The first day for the final account, where the rules set one apart from the close-out.
    account_from: date | None = None

    def apply(self, closure: ServiceClosure) -> None:
        closure.default = self.default
        closure.rule = self.rule
        closure.close_out_on = self.close_out_on
        closure.account_from = self.account_from


class NetSum(Frozen):
    """The parts of one member's final net sum."""

    close_out: Money
    distribution_repaid: Money
    unpaid_calls: Money
    # The reduction of its claim, or its Service Closure Payment.
    share_of_shortfall: Money
    cash_margin: Money
    contributions: Money
    collateral_lost: Money

    @property
    def claim(self) -> int:
        owed = self.close_out + self.distribution_repaid
        return owed - self.unpaid_calls - self.share_of_shortfall

    @property
    def amount(self) -> int:
        return self.claim + self.cash_margin + self.contributions - self.collateral_lost


class ClosureStep(DefaultStep):
    fund: str
    currency: str


class FinalAccountTaken(ClosureStep, topic="final_account_taken.v1"):
    """A fund's services are closed. A net sum is positive if the clearing house pays it."""

    day: date
    method: Method
    defaults: tuple[str, ...]
    shortfall: Money
    weights: dict[str, Money]
    limits: dict[str, Money] | None
    accounts: dict[str, NetSum]
    net_sums: dict[str, Money]
    # By default: the uncovered loss that the account does not lack, being owed to no member.
    spared: dict[str, Money] | None = None
    # Co-operating Clearing Houses, from which nothing is cut or kept back.
    co_operating: tuple[str, ...] = ()

    def apply(self, closure: ServiceClosure) -> None:
        closure.raised = sum(x.amount for x in self.postings if x.target.startswith("pool/"))
        closure.spared = self.spared
        accounts = self.accounts.items()
        closure.currency = self.currency
        closure.defaults = list(self.defaults)
        closure.weights, closure.limits = dict(self.weights), self.limits
        closure.distribution_repaid = plus({m: its.distribution_repaid for m, its in accounts})
        closure.borne = plus({member: its.share_of_shortfall for member, its in accounts})
        claims = {member: its.claim for member, its in accounts if member not in self.co_operating}
        closure.claims = positive(claims)
        closure.unsettled = plus(self.net_sums)


class NetSumsSettled(ClosureStep, topic="net_sums_settled.v1"):
    """The clearing house has paid members these amounts, or been paid the negative ones."""

    paid: dict[str, Money]

    def cash(self) -> tuple[ledger.Cash, ...]:
        # What agents pass on is their member's cash, and does not cancel it.
        own = (x for x in self.postings if ledger.parts_of(x.source)[2:3] != ["agent"])
        return ledger.members_cash(self.fund, own)

    @classmethod
    def of(
        cls, closure: ServiceClosure, paid: Mapping[str, int], *by_agents: ledger.Posting
    ) -> Self:
        fund, currency = closure.name, closure.currency
        postings = (
            ledger.move(x, currency, net_sum(fund, name), ledger.outside(currency, "member", name))
            for name, x in paid.items()
        )
        return cls(
            default=closure.default,
            fund=fund,
            currency=currency,
            paid=dict(paid),
            postings=(*by_agents, *(posting for each in postings for posting in each)),
            rule=closure.rule,
        )

    def apply(self, closure: ServiceClosure) -> None:
        closure.unsettled = minus(closure.unsettled, self.paid)


class NetSumsRedetermined(ClosureStep, topic="net_sums_redetermined.v1"):
    """What a member will never pay now falls on the others, as the shortfall did."""

    member: str
    written_off: Money
    costs: Money
    shares: dict[str, Money]
    # What the others' limits leave to the clearing house.
    left_to_house: Money

    def apply(self, closure: ServiceClosure) -> None:
        closure.unsettled = minus(closure.unsettled, self.shares)
        closure.unsettled = plus(closure.unsettled, {self.member: self.written_off})
        closure.claims = positive(minus(closure.claims, self.shares))
        # A share that was never paid is no stake in a recovery.
        unpaid = min(self.written_off, closure.borne.get(self.member, 0))
        closure.borne = minus(plus(closure.borne, self.shares), {self.member: unpaid})
        debt = closure.bad_debts.setdefault(self.member, BadDebt())
        debt.amount += self.written_off
        debt.shares = plus(debt.shares, self.shares)
        debt.borne += unpaid
        debt.weight += closure.weights.pop(self.member, 0)


class WriteOffReversed(ClosureStep, topic="write_off_reversed.v1"):
    """A sum that was written off has come in after all, and goes back to those that bore it."""

    member: str
    amount: Money
    shares: dict[str, Money]
    to_house: Money

    def apply(self, closure: ServiceClosure) -> None:
        debt = closure.bad_debts[self.member]
        borne = min(self.amount, debt.borne)
        debt.amount, debt.borne = debt.amount - self.amount, debt.borne - borne
        debt.shares = minus(debt.shares, self.shares)
        closure.unsettled = minus(plus(closure.unsettled, self.shares), {self.member: self.amount})
        closure.claims = plus(closure.claims, self.shares)
        closure.borne = plus(minus(closure.borne, self.shares), {self.member: borne})
        if not debt.amount:
            closure.weights |= plus({self.member: closure.bad_debts.pop(self.member).weight})


def revive(books: Books, closure: ServiceClosure, member: str, paid: int) -> bool:
    """R12(g), F11(f): what was written off goes back to the members before the house."""
    fund = closure.name
    debt = closure.bad_debts.get(member, BadDebt())
    amount = min(debt.amount, paid - max(0, -closure.unsettled.get(member, 0)))
    if amount <= 0:
        return False
    still_borne = {name: min(x, closure.borne.get(name, 0)) for name, x in debt.shares.items()}
    shares = share_within(amount, still_borne, unit=books.unit(closure.currency))
    currency, account = closure.currency, net_sum(fund, member)
    to_house = amount - sum(shares.values())
    postings = [*ledger.move(to_house, currency, account, ledger.outside(currency, "house"))]
    for name, share in shares.items():
        postings += ledger.move(share, currency, account, net_sum(fund, name))
    event = WriteOffReversed(
        default=closure.default,
        fund=fund,
        currency=currency,
        member=member,
        amount=amount,
        shares=shares,
        to_house=to_house,
        postings=tuple(postings),
        rule=closure.rule,
    )
    books.emit(closure, event)
    return True


class ShortfallRedetermined(ClosureStep, topic="shortfall_redetermined.v1"):
    """A resource has failed or arrived, so the members' shares and their net sums change."""

    was: Money
    shortfall: Money
    weights: dict[str, Money]
    # How much more each member bears. Its net sum falls by as much.
    changes: dict[str, Money]
    # What the account has now found for the losses.
    raised: Money

    def apply(self, closure: ServiceClosure) -> None:
        closure.raised = self.raised
        closure.borne = plus(closure.borne, self.changes)
        closure.unsettled = minus(closure.unsettled, self.changes)
        closure.claims = positive(minus(closure.claims, self.changes))
