"""Returning a Defaulter's surplus (Rules 9 and 16(a)(ii))."""

from typing import Literal

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, POTS, Posting
from domain.core.money import readable
from domain.core.values import Id
from domain.defaults.debts import set_off_debts
from domain.model.books import Books
from domain.model.default.net_sums import SurplusReturned
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import DefaulterContributionRepaid
from domain.model.fund.state import DefaultFund
from domain.model.payees import repay_agents
from domain.model.segregation import owed_to_others, require_finished
from domain.recoveries.returns import require_completed
from domain.waterfall.gates import require_certified_losses
from domain.waterfall.gather import as_it_would_fall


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
        require_finished(books, default, HOUSE_ACCOUNT, rule)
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
        set_off_debts(books, default)
        _require_earlier_defaults_paid(books, default, rule)
        _warn_if_premature(books, default)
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
            theirs = event.contributions + min(
                cover, default.register.kept_for_agents.get(fund.name, 0)
            )
            books.emit(default, event)
            its = f"its contribution, after {self.default}"
            repay_agents(books, fund.name, fund.currency, default.member, theirs, its)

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


def _require_earlier_defaults_paid(books: Books, default: DefaultEvent, rule: str | None) -> None:
    """What fell due from it for an earlier default is part of its net sum too (Rule 8(a))."""
    member = default.member
    for name, owed in default.owed_to_earlier.items():
        earlier = books.peek(DefaultEvent, name)
        taken = as_it_would_fall(books, earlier)[name][1].taken
        for service, pots in owed.items():
            fund = books.peek_fund_in(earlier, books.rulebook_of(earlier).fund_of(service))
            borne = fund.defaults[name].indemnities[service][member].borne
            if any(taken.get(Payer(pot, service, member), 0) > borne.get(pot, 0) for pot in pots):
                message = f"{member} has a share of {name} still to bear; give attribute_losses"
                raise Refusal("loss_uncovered", f"{message} for {name} first", rule)
            if "unfunded" in pots and fund.held(service, member, "unfunded"):
                require_completed(fund, name, rule)


def _warn_if_premature(books: Books, default: DefaultEvent) -> None:
    register = default.register
    if register.payable_on and books.today < register.payable_on:
        books.warn("paid_early", f"the certificate appoints {register.payable_on} for payment")
    if any(amount < 0 for amount in register.treasury.values()):
        books.warn(
            "treasury_debt",
            f"{default.member} still owes on its Treasury Account; see `combine_treasury`",
        )
