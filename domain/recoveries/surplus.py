"""Returning a Defaulter's surplus (Rules 9 and 16(a)(ii))."""

from typing import Literal

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, POTS, Posting
from domain.core.money import readable
from domain.core.values import Id
from domain.model.books import Books
from domain.model.default.net_sums import SurplusReturned
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import DefaulterContributionRepaid
from domain.model.fund.state import DefaultFund
from domain.model.segregation import owed_to_others
from domain.recoveries.returns import require_completed
from domain.waterfall.gates import require_certified_losses


class ReturnSurplus(Command):
    """After completion, pay the Defaulter what is left of its house cover and contributions."""

    type: Literal["return_surplus"]
    default: Id

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).accounts.paragraphs.net_sums
        funds = [books.fund_in(default, name) for name in default.funds]
        for fund in funds:
            require_completed(fund, self.default, rule)
        require_certified_losses(books, default)
        if not any(self._cover(default, fund) or self._held(default, fund) for fund in funds):
            raise Refusal("nothing_to_return", f"nothing is left of {default.member}'s", rule)
        for fund in funds:
            losses = (loss for loss in default.losses if loss.fund == fund.name)
            if borne := sum(owed_to_others(default, loss) for loss in losses):
                raise Refusal(
                    "others_bore_loss",
                    f"others have met {readable(borne)} of the loss in {fund.name}; "
                    "give attribute_losses to repay them first",
                    rule,
                )
        for fund in funds:
            cover, held = self._cover(default, fund), self._held(default, fund)
            self._repay_contributions(books, default, fund, rule)
            event = SurplusReturned(
                default=self.default,
                member=default.member,
                fund=fund.name,
                currency=fund.currency,
                margin_cover=cover,
                contributions=sum(held.values()),
                postings=ledger.move(
                    cover,
                    fund.currency,
                    ledger.margin_cover(self.default, fund.name, HOUSE_ACCOUNT),
                    ledger.outside(fund.currency, "member", default.member),
                ),
                rule=rule,
            )
            books.emit(default, event)

    @staticmethod
    def _cover(default: DefaultEvent, fund: DefaultFund) -> int:
        return default.cover(fund.name, HOUSE_ACCOUNT)

    @staticmethod
    def _held(default: DefaultEvent, fund: DefaultFund) -> dict[str, int]:
        held = {
            service: sum(fund.held(service, default.member, pot) for pot in POTS)
            for service in fund.services
        }
        return {service: amount for service, amount in held.items() if amount}

    def _repay_contributions(
        self, books: Books, default: DefaultEvent, fund: DefaultFund, rule: str | None
    ) -> None:
        member, book = default.member, CallBook(fund, books.today)
        payee = ledger.outside(fund.currency, "member", member)
        postings: list[Posting] = []
        for service, members in fund.services.items():
            for call in members[member].calls.values() if member in members else ():
                book.withdraw(call, call.outstanding)
            for pot in POTS:
                account = ledger.contribution(fund.name, service, member, pot)
                postings += ledger.move(fund.balance(account), fund.currency, account, payee)
        if postings or book.calls:
            event = DefaulterContributionRepaid(
                fund=fund.name,
                default=self.default,
                member=member,
                currency=fund.currency,
                repaid=self._held(default, fund),
                calls=book.calls,
                postings=(*book.postings, *postings),
                rule=rule,
            )
            books.emit(fund, event)
