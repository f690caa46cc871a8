"""Dividing a resource between funds again, once the losses that it was divided by have changed."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from domain.core.errors import Inconsistent
from domain.core.ledger import LAYERS, POTS, Layer, parts_of
from domain.core.money import round_half_up
from domain.model.books import Books
from domain.model.default.state import Application, Loss
from domain.model.exchange_rates import price_at, quotation
from domain.recoveries.reversal import OTHER_FUND, last_first, rank
from domain.waterfall.clearing_house import SharedCappedAmount
from domain.waterfall.defaulter_pays import OwnContribution, Resource
from domain.waterfall.turns import divide
from domain.waterfall.waterfall import Waterfall


def from_elsewhere(losses: Sequence[Loss], layer: Layer) -> list[tuple[Loss, Application]]:
    """What a layer has paid towards these losses from outside their own fund, latest first."""
    return [pair for pair in last_first(losses) if rank(*pair) == (LAYERS.index(layer), OTHER_FUND)]


def lacked(losses: Sequence[Loss], layer: Layer) -> int:
    """What was left of a fund's losses when its own part of a layer was spent."""
    since = LAYERS.index(layer), OTHER_FUND
    return sum(
        loss.outstanding + sum(each.amount for each in loss.met_by if rank(loss, each) >= since)
        for loss in losses
    )


def transfers(
    waterfall: Waterfall, losses: Mapping[str, Sequence[Loss]], layer: Layer
) -> Iterator[tuple[str, str, int]]:
    """The moves that leave the same part of each fund's loss met: from, to, and what is given up.

    `losses` is by fund. A difference that rounding can explain is left alone.
    """
    shared = {fund: from_elsewhere(its, layer) for fund, its in losses.items()}
    needs = {fund: need for fund, its in losses.items() if (need := lacked(its, layer))}
    has = {fund: sum(each.amount for _, each in shared[fund]) for fund in needs}
    sources = [each.source for its in shared.values() for _, each in its if each.source]
    if not sources or len(needs) < 2 or has == needs:
        return
    currencies, unit = waterfall.default.funds, sources[0].currency
    worth = {fund: price(waterfall.books, currencies[fund], unit) for fund in needs}
    part = sum(has[x] * worth[x] for x in needs) / Fraction(sum(needs[x] * worth[x] for x in needs))
    over = {fund: (has[fund] - part * needs[fund]) * worth[fund] for fund in needs}
    for giver in needs:
        for taker in needs:
            if (moved := min(over[giver], -over[taker])) > len(sources):
                over[giver] -= moved
                over[taker] += moved
                yield giver, taker, round_half_up(moved / worth[giver])


def price(books: Books, currency: str, paid_in: str) -> Fraction:
    return price_at(quotation(books, currency, paid_in), currency)


def pay_again(
    waterfall: Waterfall, undone: Application, given: int, received: int, losses: Sequence[Loss]
) -> None:
    """Meet `received` of one fund's losses with `given` of what a reversal has just freed."""
    resource = _resource(waterfall, undone)
    for loss, part in divide(waterfall, received, losses):
        quoted = quotation(waterfall.books, resource.currency, waterfall.default.funds[loss.fund])
        cost = round_half_up(Fraction(given * part, received))
        resource.pay(loss, cost, part, quoted)
        given, received = given - cost, received - part


def _resource(waterfall: Waterfall, undone: Application) -> Resource:
    source = undone.source
    if not source:
        raise Inconsistent("a share is out of bounds")
    named = waterfall, undone.layer, str(undone.rule), source.fund, source.account
    if undone.layer == "capped_amount":
        return SharedCappedAmount(*named, held_in=source.currency, amount=source.amount)
    if undone.layer == "margin_cover":
        return Resource(*named)
    *_, service, _, pot = parts_of(source.account)
    holder = waterfall.fund(source.fund)
    return OwnContribution(*named, holder, service, next(each for each in POTS if each == pot))
