"""All that decides who bears one default's losses. It holds no history, and reads no ledger."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from domain.core.ledger import LayerName
from domain.core.quotation import Quotation
from domain.model.default.payments import Payer, Payment, PaymentKey
from domain.model.default.state import Gain, Loss
from domain.rulebook.auctions import Reimbursement


class Gate(IntEnum):
    """How far down the waterfall a command may take new money."""

    SHUT = 0
    # The Default Loss is certified, so the Defaulter's side pays (Rule 16(b)).
    DEFAULT_LOSS = 1
    # The losses are attributed, so the house's money ahead of the members' pays.
    ATTRIBUTION = 2
    # A Rule 19 Certificate stands too, so everyone else pays.
    CERTIFICATE = 3


class Holding(NamedTuple):
    """Money of one party, in one layer, that can meet a loss."""

    layer: LayerName
    payer: Payer
    fund: str
    currency: str
    gate: Gate
    # The most that this default may take of it, if there is a most.
    limit: int | None = None
    # The part of that which replenished the fund after the default, and is the last to be used.
    replenished: int = 0
    # The most that a member pays once it has defaulted itself. This does not lessen its weight.
    fell_due: int | None = None
    # Where other defaults draw on the same money: its name, and how much no default has taken.
    stock: str | None = None
    held: int = 0
    # The ledger account that a payment names as its source.
    account: str | None = None
    pool: str | None = None
    member: str | None = None
    service: str | None = None
    # What it shares by, if that is not what it has.
    weight: int | None = None
    # What it shares by at least, although the money has since been returned or otherwise used.
    least_weight: int = 0
    # How much of that weight earlier defaults have taken. It is negative if they left room.
    worn: int = 0
    # Called and unpaid, and what could still be called.
    unpaid: int = 0
    uncalled: int = 0
    # Whether nothing limits a call. It then shares by `weight`, however much it has paid.
    is_uncapped: bool = False
    # A limit that several defaults share, such as a period's: its name, and what none has taken.
    ceiling: str | None = None
    headroom: int = 0
    # Whether its member's two pots are under that one ceiling.
    shares_ceiling: bool = False


@dataclass(frozen=True)
class Facts:
    default: str
    # Each fund's currency.
    funds: Mapping[str, str]
    # In the order recorded, and each one's amount by its number.
    losses: Sequence[Loss]
    amounts: Mapping[int, int]
    # By the two currencies, in order.
    rates: Mapping[tuple[str, str], Quotation]
    reach: Gate
    # What each payer has paid so far. Behind a shut gate it offers that, and no more.
    paid: Mapping[Payer, int]
    # Payments that are not open to change.
    kept: Mapping[PaymentKey, Payment] = field(default_factory=dict)
    # Each portfolio's risk, in the funds that divide the first resources by it.
    risks: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    # Gains, and the order in which each fund's annex gives them back to the members.
    gains: Sequence[Gain] = ()
    reimbursement: Mapping[str, Sequence[Reimbursement]] = field(default_factory=dict)
    # Each currency's smallest sum, where that is not a hundredth.
    units: Mapping[str, int] = field(default_factory=dict)
    # Tells a fund from a later edition's fund of the same name.
    closed_by: Mapping[str, int | None] = field(default_factory=dict)
    # Where a closed fund's services are now: the fund, their name, and the old currency's price.
    moved_to: Mapping[str | None, tuple[str, str, Fraction]] = field(default_factory=dict)
