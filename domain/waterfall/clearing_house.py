"""The clearing house's own money and its insurance: stages 15(d) and 15(f), and the older tail."""

from dataclasses import dataclass

from domain.core import ledger
from domain.core.ledger import Layer
from domain.model.default.state import Application
from domain.model.fund.conversion import Conversion
from domain.model.fund.resources import CappedAmountPaid
from domain.model.house_layers import SharedLayer, TailLimits
from domain.waterfall.defaulter_pays import Resource, share_between_funds
from domain.waterfall.turns import divide
from domain.waterfall.waterfall import Waterfall


@dataclass(frozen=True)
class SharedCappedAmount(Resource):
    """What the clearing house will pay for one default, over all its funds."""

    held_in: str
    amount: int

    @property
    def currency(self) -> str:
        return self.held_in

    @property
    def left(self) -> int:
        paid = (
            Conversion(self.waterfall.books, each.source.currency, self.held_in)(each.source.amount)
            for loss in self.waterfall.default.losses
            for each in loss.met_by
            if each.layer == self.layer and each.source
        )
        return max(0, self.amount - sum(paid))


def _shared(waterfall: Waterfall) -> SharedCappedAmount | None:
    rules = waterfall.rulebook.shared_capped_amount
    if rules is None:
        return None
    layer = waterfall.books.get(SharedLayer, str(waterfall.default.adoption))
    currency = layer.currency if layer.exists else rules.currency
    return SharedCappedAmount(
        waterfall,
        layer="capped_amount",
        rule=rules.rule,
        fund=ledger.HOUSE_ACCOUNT,
        account=ledger.outside(currency, "house"),
        held_in=currency,
        amount=layer.amount if layer.exists else rules.value,
    )


def capped_amount_left(waterfall: Waterfall, fund: str) -> int:
    """The most that the Capped Amount can still give a default in a fund, in its currency."""
    if shared := _shared(waterfall):
        convert = Conversion(waterfall.books, shared.currency, waterfall.default.funds[fund])
        return convert(shared.left)
    return waterfall.fund(fund).capped_amount


def pay_capped_amount(waterfall: Waterfall) -> None:
    if shared := _shared(waterfall):
        share_between_funds([shared], waterfall.default.open_losses())
    else:
        for name in dict.fromkeys(loss.fund for loss in waterfall.default.open_losses()):
            _pay_funds_own(waterfall, name)


def _pay_funds_own(waterfall: Waterfall, name: str) -> None:
    default, rule = waterfall.default, waterfall.rulebook.rules.capped_amount
    fund = waterfall.fund(name)
    for loss, amount in divide(waterfall, fund.capped_amount, default.open_losses(name)):
        event = CappedAmountPaid(
            fund=name,
            default=default.name,
            loss=loss.number,
            currency=fund.currency,
            amount=amount,
            postings=ledger.move(
                amount,
                fund.currency,
                ledger.capped_amount(name),
                ledger.applied(default.name, name, "capped_amount"),
            ),
            rule=rule,
        )
        waterfall.books.emit(fund, event)
        waterfall.meet(loss, Application(layer="capped_amount", rule=rule, amount=amount))


def claim_insurance(waterfall: Waterfall) -> None:
    for fund, claimable in waterfall.default.insurance_claimable.items():
        _meet(
            waterfall, fund, "insurance", "insurer", claimable, waterfall.rulebook.rules.insurance
        )


def bear_the_tail(waterfall: Waterfall) -> None:
    default = waterfall.default
    for fund in default.funds:
        tail = waterfall.rulebook.fund(fund).house_bears_tail
        if tail and tail.value:
            limits = waterfall.books.get(TailLimits, default.name).by_fund
            most = limits.get(fund, default.loss(fund))
            _meet(waterfall, fund, "clearing_house", "house", most, tail.rule)


def _meet(waterfall: Waterfall, fund: str, layer: Layer, payer: str, most: int, rule: str) -> None:
    """Meet a fund's losses in order, until a layer has paid `most` in all."""
    default = waterfall.default
    currency, left = default.funds[fund], most - default.applied(fund, layer)
    for loss in default.open_losses(fund):
        if (amount := min(left, loss.outstanding)) > 0:
            left -= amount
            postings = ledger.move(
                amount,
                currency,
                ledger.outside(currency, payer),
                ledger.applied(default.name, fund, layer),
            )
            waterfall.meet(loss, Application(layer=layer, rule=rule, amount=amount), postings)
