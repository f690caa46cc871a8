"""Margin Cover that comes after a fund's final account. The net sums stand, so it is a recovery."""

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, LAYERS
from domain.core.money import round_half_up
from domain.model.closure import ServiceClosure
from domain.model.default.attribution import LateCoverApplied
from domain.model.default.state import DefaultEvent, Loss
from domain.model.exchange_rates import quotation
from domain.model.segregation import owed_by_client, sharing_cover
from domain.recoveries.recovery import apply_recovery
from domain.waterfall.waterfall import Waterfall

# The layers that are not the Defaulter's own money.
OTHERS = LAYERS[LAYERS.index("agent_resource") :]


def owed_to_others(default: DefaultEvent, loss: Loss) -> int:
    """What others than the Defaulter have met of a loss, and late cover has not paid for."""
    return max(0, loss.met(*OTHERS) - default.register.paid_late(loss.number))


def apply_late_cover(waterfall: Waterfall) -> bool:
    """A client's cover pays for its own losses, and the house's for any. Returns whether it did."""
    books, default = waterfall.books, waterfall.default
    closed = [x for x in default.funds if default.name in books.peek(ServiceClosure, x).defaults]
    paid = 0
    for fund in closed:
        losses = [loss for loss in default.losses if loss.fund == fund]
        before = sum(owed_to_others(default, loss) for loss in losses)
        for loss in losses:
            if loss.account != HOUSE_ACCOUNT:
                accounts = sharing_cover(books, default, loss.account)
                for account in accounts:
                    paid += _pay(waterfall, loss, account, owed_by_client(default, loss, accounts))
        for loss in losses:
            paid += _pay(waterfall, loss, HOUSE_ACCOUNT, owed_to_others(default, loss))
        if recovered := before - sum(owed_to_others(default, loss) for loss in losses):
            apply_recovery(books, default, fund, recovered)
    return paid > 0


def _pay(waterfall: Waterfall, loss: Loss, account: str, owed: int) -> int:
    """Pay from an account's cover in the loss's fund, and then in the others. Returns how much."""
    default, paid = waterfall.default, 0
    currency = default.funds[loss.fund]
    for fund in sorted(default.funds, key=lambda each: each != loss.fund):
        held, held_in = default.cover(fund, account), default.funds[fund]
        if not held or paid == owed:
            continue
        rate = quotation(waterfall.books, held_in, currency)
        given = amount = owed - paid
        if rate:
            given = max(1, round_half_up(amount / rate.price_of(held_in)))
        if held < given:
            given, amount = held, round_half_up(held * rate.price_of(held_in)) if rate else held
        recovered = min(amount, owed_to_others(default, loss))
        source = ledger.margin_cover(default.name, fund, account)
        estate = ledger.outside(currency, "member", default.member)
        house = ledger.margin_cover(default.name, loss.fund, HOUSE_ACCOUNT)
        event = LateCoverApplied(
            default=default.name,
            fund=loss.fund,
            currency=currency,
            loss=loss.number,
            amount=amount,
            recovered=recovered,
            account=account,
            given=given,
            given_in=held_in,
            rate=rate,
            postings=(
                *ledger.exchange(given, held_in, source, amount, currency, estate),
                *ledger.move(amount - recovered, currency, estate, house),
            ),
            rule=waterfall.rulebook.rules.margin_cover,
        )
        waterfall.books.emit(default, event)
        paid += amount
    return paid
