"""Letting a resource that has come free take the place of later ones."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil

from domain.core.errors import Inconsistent
from domain.core.ledger import LAYERS, Layer
from domain.core.money import pro_rata, round_half_up
from domain.model.closure import ServiceClosure
from domain.model.default.state import Application, Loss
from domain.model.segregation import sharing_cover
from domain.recoveries.division import from_elsewhere, lacked, pay_again, price, transfers
from domain.recoveries.reallocation import reallocate
from domain.recoveries.reversal import (
    CLIENTS_COVER,
    OTHER_FUND,
    OWN_FUND,
    Rank,
    cover_of,
    last_first,
    rank,
    reverse,
    reverse_in_turn,
)
from domain.waterfall.agents_pay import apply_agent_buffers
from domain.waterfall.auction_losses import short_bidders_shares
from domain.waterfall.certificates import require_certified_losses
from domain.waterfall.clearing_house import pay_capped_amount
from domain.waterfall.defaulter_pays import apply_margin_cover, set_off_contributions
from domain.waterfall.rule15 import take
from domain.waterfall.waterfall import Waterfall

Stages = dict[Layer, tuple[Callable[[Waterfall], None], ...]]
DEFAULTERS_OWN: Stages = {
    "margin_cover": (apply_margin_cover, apply_agent_buffers),
    "defaulter_contribution": (set_off_contributions,),
}
CERTIFIED_WITH: tuple[Layer, ...] = (*DEFAULTERS_OWN, "agent_resource")


@dataclass(frozen=True)
class Spare:
    """A resource that is free to meet a loss, in its own fund's currency."""

    layer: Layer
    fund: str
    amount: int
    place: int = OWN_FUND
    # Whose cover it is, if it is a client's.
    client: str | None = None

    @property
    def rank(self) -> Rank:
        return LAYERS.index(self.layer), self.place

    @classmethod
    def freed(cls, loss: Loss, undone: Application) -> "Spare":
        _, place = rank(loss, undone)
        source = undone.source
        if undone.layer == "capped_amount":
            # If it is shared it has no fund of its own, and so starts in the one that it has left.
            return cls(undone.layer, loss.fund, undone.amount, place)
        fund, amount = (source.fund, source.amount) if source else (loss.fund, undone.amount)
        client = cover_of(undone) if place == CLIENTS_COVER else None
        return cls(undone.layer, fund, amount, OWN_FUND if place == OTHER_FUND else place, client)


@dataclass
class Correction:
    """Lets spare resources take the place of later ones, undoing no more than it must."""

    waterfall: Waterfall
    rule: str | None
    spares: list[Spare] = field(default_factory=list)
    layers_undone: set[Layer] = field(default_factory=set)
    has_displaced: bool = False
    # The paragraphs under which something has been undone, each with its loss.
    paragraphs: list[tuple[Loss, str | None]] = field(default_factory=list)
    # By loss: how much of what is outstanding a spare resource is already waiting to meet.
    spoken_for: Counter[int] = field(default_factory=Counter)

    def undo(self, met: Iterable[tuple[Loss, Application]], amount: int) -> list[Loss]:
        undone = reverse_in_turn(self.waterfall, met, amount, self.rule)
        self.spares += [Spare.freed(loss, part) for loss, part in undone]
        self.layers_undone |= {part.layer for _, part in undone}
        self.paragraphs += [(loss, part.rule) for loss, part in undone]
        return [loss for loss, _ in undone]

    def finish(self) -> None:
        waterfall, default = self.waterfall, self.waterfall.default
        has_spares = bool(self.spares)
        all_certified = all(loss.certified for loss in default.losses)
        # These cross funds pro rata to what is open, so each goes before room is made for the next.
        for layer in self._cross_funds:
            if all_certified:
                self._settle(layer)
            else:
                self._place_up_to(layer)
        self._place_up_to(LAYERS[-1])
        if self.has_displaced and not all_certified:
            require_certified_losses(waterfall)
        if all_certified and default.certificate_stands:
            for loss, paragraph in self.paragraphs:
                for rest in short_bidders_shares(waterfall, loss, paragraph):
                    reverse(waterfall, loss, rest, rest.amount, self.rule)
        if all_certified and (self.has_displaced or (has_spares and default.open_losses())):
            take("certify", waterfall)
            if self.layers_undone - set(CERTIFIED_WITH) and default.open_losses():
                take("attribute", waterfall)
        reallocate(waterfall.books, default)

    @property
    def _cross_funds(self) -> Stages:
        """The layers that can meet a loss in any of the Defaulter's funds, with their stages."""
        if self.waterfall.rulebook.shared_capped_amount:
            return DEFAULTERS_OWN | {"capped_amount": (pay_capped_amount,)}
        return DEFAULTERS_OWN

    def _settle(self, layer: Layer) -> None:
        """Apply a layer's spares, and leave it divided as the losses now stand."""
        self._apply(layer)
        for _ in self.waterfall.default.funds:
            if not self._recall(layer):
                break
            self._apply(layer)
        losses = {fund: self._open_to_change(fund) for fund in self.waterfall.default.funds}
        for giver, taker, amount in transfers(self.waterfall, losses, layer):
            self._transfer(from_elsewhere(losses[giver], layer), amount, taker)

    def _apply(self, layer: Layer) -> None:
        if self._place_up_to(layer) or (self.has_displaced and layer in DEFAULTERS_OWN):
            for stage in self._cross_funds[layer]:
                stage(self.waterfall)
            self.spoken_for.clear()

    def _recall(self, layer: Layer) -> bool:
        """Free what a fund lent to the others and now needs. Returns whether there was any."""
        funds = self.waterfall.default.funds
        losses = [loss for fund in funds for loss in self._open_to_change(fund)]
        needs = {fund: lacked(self._open_to_change(fund), layer) for fund in funds}
        recalled = False
        for loss, lent in from_elsewhere(losses, layer):
            if (source := lent.source) and (back := min(source.amount, needs.get(source.fund, 0))):
                needs[source.fund] -= back
                self.undo([(loss, lent)], ceil(Fraction(back * lent.amount, source.amount)))
                recalled = self.has_displaced = True
        return recalled

    def _transfer(self, met: list[tuple[Loss, Application]], amount: int, taker: str) -> None:
        """Take `amount` from these payments, and pay it to another fund in place of later ones."""
        waterfall, currency = self.waterfall, self.waterfall.default.funds[taker]
        for _, undone in reverse_in_turn(waterfall, met, amount, self.rule):
            if not undone.source:
                raise Inconsistent("a share is out of bounds")
            given, rate = (
                undone.source.amount,
                price(waterfall.books, undone.source.currency, currency),
            )
            bought = round_half_up(given * rate)
            received = self._make_room(
                Spare(undone.layer, taker, bought, OTHER_FUND), taker, bought
            )
            self.spoken_for.clear()
            if received < bought:
                given = round_half_up(received / rate)
            pay_again(waterfall, undone, given, received, waterfall.default.open_losses(taker))
            self.has_displaced = True

    def _place_up_to(self, layer: Layer) -> bool:
        """Make room for the spares as far as a layer, in order. Returns whether there were any."""
        placed = False
        while due := [each for each in self.spares if each.rank[0] <= LAYERS.index(layer)]:
            spare = min(due, key=lambda each: each.rank)
            self.spares.remove(spare)
            self._place(spare)
            placed = True
        return placed

    def _place(self, spare: Spare) -> None:
        books, currencies = self.waterfall.books, self.waterfall.default.funds
        left = spare.amount - self._make_room(spare, spare.fund, spare.amount)
        if not left or spare.layer not in self._cross_funds:
            return
        room = {fund: self._room(spare, fund) for fund in currencies if fund != spare.fund}
        currency = currencies[spare.fund]
        if rates := {f: price(books, currency, currencies[f]) for f in room if room[f]}:
            for fund, part in pro_rata(left, {f: room[f] / rates[f] for f in rates}).items():
                # Rounded up: a penny too many falls back on the later layer, and none is stranded.
                self._make_room(spare, fund, ceil(part * rates[fund]))

    def _open_to_change(self, fund: str) -> list[Loss]:
        """A fund's losses, unless its final account is taken."""
        books, default = self.waterfall.books, self.waterfall.default
        if default.name in books.peek(ServiceClosure, fund).defaults:
            return []
        return [loss for loss in default.losses if loss.fund == fund]

    def _losses(self, spare: Spare, fund: str) -> list[Loss]:
        books, default = self.waterfall.books, self.waterfall.default
        served = sharing_cover(books, default, spare.client) if spare.client else None
        return [x for x in self._open_to_change(fund) if not served or x.account in served]

    def _later(self, spare: Spare, fund: str) -> list[tuple[Loss, Application]]:
        after = spare.rank
        if fund != spare.fund and spare.place == OWN_FUND:
            after = (after[0], OTHER_FUND)
        return [pair for pair in last_first(self._losses(spare, fund)) if rank(*pair) > after]

    def _room(self, spare: Spare, fund: str) -> int:
        open_ = sum(x.outstanding - self.spoken_for[x.number] for x in self._losses(spare, fund))
        return open_ + sum(application.amount for _, application in self._later(spare, fund))

    def _make_room(self, spare: Spare, fund: str, amount: int) -> int:
        """See that `amount` is outstanding in a fund for a spare to meet. Returns how much is."""
        left = self._reserve(self._losses(spare, fund), amount)
        reopened = self.undo(self._later(spare, fund), left)
        self.has_displaced |= bool(reopened)
        return amount - self._reserve(reopened, left)

    def _reserve(self, losses: Iterable[Loss], amount: int) -> int:
        for loss in losses:
            part = min(amount, loss.outstanding - self.spoken_for[loss.number])
            self.spoken_for[loss.number] += part
            amount -= part
        return amount
