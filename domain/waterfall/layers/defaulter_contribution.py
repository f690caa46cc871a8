"""Stage 15(b): the Defaulter's own contributions, in any of its funds."""

from domain.core import ledger
from domain.core.ledger import POTS, Posting, parts_of
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.indemnities import DefaulterContributionSetOff
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer, Movement
from domain.waterfall.set_off import meet_in_own_fund, set_off
from domain.waterfall.sheet import Sheet


class DefaulterContribution(Layer):
    name = "defaulter_contribution"
    label = "the Defaulter's contribution"
    rule: str

    def __init__(self, books: Books, default: DefaultEvent) -> None:
        self.rule = books.rulebook_of(default).rules.defaulter_contribution
        self.holdings = [
            Holding(
                self.name,
                Payer(
                    self.name, account := ledger.contribution(fund, service, default.member, pot)
                ),
                fund,
                default.funds[fund],
                Gate.DEFAULT_LOSS,
                stock=account,
                held=books.peek_fund_in(default, fund).balance(account),
                account=account,
                service=service,
            )
            for pot in POTS
            for service, fund in default.services.items()
        ]

    def meet(self, sheet: Sheet) -> None:
        holdings = [each for each in self.holdings if sheet.available(each)]
        # Within a fund, the contribution for the loss's own service goes first.
        for turn in sheet.turns(sheet.facts.losses) if holdings else ():
            for holding in sorted(holdings, key=lambda each: each.service != turn[0].service):
                meet_in_own_fund(sheet, holding, self.rule, turn)
        set_off(sheet, holdings, self.rule, sheet.facts.losses)

    @classmethod
    def post(cls, movement: Movement, rule: str) -> tuple[Posting, ...]:
        postings, source = super().post(movement, rule), movement.paid.own_source
        if movement.back:
            return movement.restore(source.fund, postings, rule)
        set_off_from(movement, source.account, source.amount, postings)
        return ()


def set_off_from(
    movement: Movement, account: str, amount: int, postings: tuple[Posting, ...]
) -> None:
    _, name, service, member, _ = parts_of(account)
    pot = next(each for each in POTS if account.endswith(f"/{each}"))
    fund = movement.holder(name)
    book = CallBook(fund, movement.books.today)
    book.take(service, member, pot, amount, fund.balance(account) - amount)
    event = DefaulterContributionSetOff(
        fund=name,
        default=movement.default.name,
        loss=movement.loss.number,
        service=service,
        pot=pot,
        currency=fund.currency,
        shares={member: amount},
        calls=book.calls,
        postings=postings + book.postings,
        rule=movement.paid.rule,
    )
    movement.through(name, event)
