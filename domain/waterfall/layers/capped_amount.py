"""Stage 15(d): the Capped Amount, whether each fund has its own or they all share one."""

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, Posting
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.conversion import Conversion
from domain.model.fund.resources import CappedAmountPaid
from domain.model.fund.state import DefaultFund
from domain.model.house_layers import SharedLayer
from domain.model.set_aside import Entitlement
from domain.rulebook.model import SharedCappedAmount as SharedRules
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer, Movement
from domain.waterfall.set_off import share_between_funds
from domain.waterfall.sheet import Sheet


class CappedAmount(Layer):
    """A default has what was set at its notice, less what earlier defaults take of that."""

    name = "capped_amount"
    label = "the Capped Amount"
    is_initial = True

    def __init__(
        self, books: Books, default: DefaultEvent, fund: str, rule: str | None, gate: Gate
    ) -> None:
        self.rule = rule or books.rulebook_of(default).rules.capped_amount
        its = _entitlement(books, default, books.peek_fund_in(default, fund))
        stock = f"{ledger.capped_amount(fund)}/{its.setting}"
        payer, currency = Payer(self.name, fund), default.funds[fund]
        self.holdings = [
            Holding(self.name, payer, fund, currency, gate, stock=stock, held=its.left)
        ]

    @classmethod
    def post(cls, movement: Movement, rule: str) -> tuple[Posting, ...]:
        if movement.paid.source:
            return super().post(movement, rule)
        name, amount = movement.loss.fund, movement.paid.amount
        its = _entitlement(movement.books, movement.default, movement.holder(name))
        postings = its.postings(
            -amount if movement.back else amount,
            movement.currency,
            ledger.capped_amount(name),
            ledger.outside(movement.currency, cls.owner),
            ledger.applied(movement.default.name, name, cls.name),
        )
        if movement.back:
            return movement.restore(name, postings, rule)
        event = CappedAmountPaid(
            fund=name,
            default=movement.default.name,
            loss=movement.loss.number,
            currency=movement.currency,
            amount=amount,
            postings=postings,
            rule=movement.paid.rule,
        )
        return movement.through(name, event)


def _entitlement(books: Books, default: DefaultEvent, fund: DefaultFund) -> Entitlement:
    taken = {
        name: books.peek(DefaultEvent, name).applied(fund.name, "capped_amount")
        for name in fund.defaults
    }
    return Entitlement.of(default.name, fund.capped_settings, fund.capped_amount, taken)


class SharedCappedAmount(Layer):
    """The older editions: one amount for each default, shared by its funds' losses."""

    name = "capped_amount"
    label = CappedAmount.label
    rule: str

    def __init__(self, books: Books, default: DefaultEvent, rules: SharedRules) -> None:
        self.rule = rules.rule
        layer = books.peek(SharedLayer, str(default.adoption))
        currency, amount = layer.as_of(books.completed_on(default)) or (rules.currency, rules.value)
        account = ledger.outside(currency, self.owner)
        payer = Payer(self.name, account)
        self.holdings = [
            Holding(
                self.name, payer, HOUSE_ACCOUNT, currency, Gate.ATTRIBUTION, amount, account=account
            )
        ]

    def meet(self, sheet: Sheet) -> None:
        share_between_funds(sheet, self.holdings, self.rule, sheet.facts.losses)


def capped_amount_left(books: Books, default: DefaultEvent, fund: str) -> int:
    """The most that the Capped Amount can still give a default in a fund, in its currency."""
    rules = books.rulebook_of(default).shared_capped_amount
    if rules is None:
        return max(0, _entitlement(books, default, books.fund_in(default, fund)).left)
    [shared] = SharedCappedAmount(books, default, rules).holdings
    paid = sum(
        Conversion(books, each.source.currency, shared.currency)(each.source.amount)
        for loss in default.losses
        for each in loss.met_by
        if each.layer == shared.layer and each.source
    )
    return Conversion(books, shared.currency, default.funds[fund])(
        max(0, (shared.limit or 0) - paid)
    )
