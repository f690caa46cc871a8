"""What has met a default's losses, gathered by who paid, so that two answers can be compared."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from domain.core.ledger import DEFAULTERS_SIDE, POTS
from domain.core.money import Money, share_within
from domain.core.values import Frozen
from domain.model.default.state import Application, DefaultEvent, Loss, borne_key


class Payer(NamedTuple):
    """A layer or a pool, its account, service or fund, and for a contribution its member."""

    name: str
    place: str
    member: str = ""


class PaymentKey(NamedTuple):
    fund: str
    name: str
    # For the Defaulter's side and a shared Capped Amount, the ledger account that pays.
    account: str | None = None
    # For contributions. Losses that are no portfolio's share together.
    service: str | None = None
    rule: str | None = None
    portfolio: str | None = None

    @property
    def is_defaulters_side(self) -> bool:
        return self.name in DEFAULTERS_SIDE


def key_of(loss: Loss, paid: Application) -> PaymentKey:
    if paid.layer in POTS:
        portfolio = loss.portfolio if loss.is_auctioned else None
        return PaymentKey(loss.fund, paid.layer, None, paid.service, paid.rule, portfolio)
    by_account = paid.source and paid.layer in (*DEFAULTERS_SIDE, "capped_amount")
    return PaymentKey(loss.fund, paid.name, paid.own_source.account if by_account else None)


class Working(Frozen):
    """How a run of like losses came to the members of one pot, and how they shared it."""

    first_loss: int
    # How many losses there are in the run, and their sum.
    losses: int
    lost: Money
    met_before: tuple[Application, ...]
    shares: dict[str, Money]
    # If other losses came between, the shares are of every run, and the rest is of the first.
    runs: int = 1
    # Where the tier is shared: what its later sources took, and whether calls to come were counted.
    left_to_others: Money = 0
    counts_calls: bool = False

    @staticmethod
    def condensed(payments: Iterable[Application]) -> tuple[Application, ...]:
        """One line for each layer and rule, however many accounts it came from."""
        lines: dict[object, list[Application]] = {}
        for paid in payments:
            source = paid.source and (paid.source.fund, paid.source.rate)
            lines.setdefault((paid.name, paid.rule, paid.service, source), []).append(paid)
        return tuple(first.plus(*others) for first, *others in lines.values())


@dataclass
class Payment:
    """All that one payer, or the members of one pot, pay under one key."""

    # By loss.
    applications: dict[int, Application] = field(default_factory=dict)
    parts: dict[int, int] = field(default_factory=dict)
    shares: dict[str, int] = field(default_factory=dict)
    weights: dict[str, int] = field(default_factory=dict)
    aip_amounts: dict[str, int] = field(default_factory=dict)
    working: Working | None = None

    @property
    def amount(self) -> int:
        return sum(self.parts.values())

    def add(self, loss: int, paid: Application) -> None:
        so_far = self.applications.get(loss)
        self.applications[loss] = paid = so_far.plus(paid) if so_far else paid
        self.parts[loss] = paid.amount

    def copy(self) -> "Payment":
        return replace(self, applications=dict(self.applications), parts=dict(self.parts))

    def take_off(self, loss: int, amount: int) -> None:
        left, paid = self.parts.pop(loss) - amount, self.applications.pop(loss)
        if left:
            self.add(loss, paid.part(left))

    def is_like(self, other: "Payment", loss: int) -> bool:
        """Whether one's payment to a loss can be made the other's by adding or taking away."""
        if loss not in other.parts:
            return False
        ours, theirs = self.applications[loss], other.applications[loss]
        if ours.source and theirs.source and (ours.source.rate or theirs.source.rate):
            return (ours.amount, ours.source.amount) == (theirs.amount, theirs.source.amount)
        return True

    def towards(self, losses: Collection[int], unit: int = 1) -> Application | None:
        """The part that meets some losses, as one line."""
        numbers = losses if len(losses) < len(self.parts) else self.parts
        its = [self.applications[x] for x in numbers if x in self.parts and x in losses]
        if not its:
            return None
        line = its[0].plus(*its[1:])
        if not self.shares:
            return line
        return line.model_copy(update={"shares": share_within(line.amount, self.shares, unit=unit)})


def payments_of(default: DefaultEvent) -> dict[PaymentKey, Payment]:
    """As the ledger has them."""
    payments: dict[PaymentKey, Payment] = {}
    for loss in default.losses:
        for paid in loss.met_by:
            if (key := key_of(loss, paid)) not in payments:
                shares = default.borne.get(borne_key(loss, paid), {}) if paid.service else {}
                payments[key] = Payment(shares=dict(shares))
            payments[key].add(loss.number, paid)
    return payments


def paid_by(payments: Mapping[PaymentKey, Payment]) -> Counter[Payer]:
    """What each payer has paid, in its own currency."""
    paid: Counter[Payer] = Counter()
    for key, payment in payments.items():
        for member, share in payment.shares.items():
            paid[Payer(key.name, str(key.service), member)] += share
        for each in () if key.service else payment.applications.values():
            place = key.account or ("" if each.pool else key.fund)
            paid[Payer(key.name, place)] += each.source.amount if each.source else each.amount
    return paid
