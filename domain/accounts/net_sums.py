"""The net sum of each kind of account, and its certificate (Rules 8, 9 and 11)."""

from typing import Literal

from pydantic import Field

from domain.accounts.registration import MAX_CLIENTS
from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.money import round_half_up
from domain.core.quotation import Quotation
from domain.core.tallies import positive
from domain.core.times import Day
from domain.core.values import Currency, Id, SignedAmount
from domain.defaults.debts import set_off_debts, still_owed
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.default.net_sums import (
    FundSum,
    NetSum,
    NetSumsCertified,
    TreasurySetOff,
    TreasurySumRecorded,
)
from domain.model.default.register import TREASURY_ACCOUNT
from domain.model.default.state import DefaultEvent
from domain.model.exchange_rates import quotation
from domain.model.payees import keep_as_cover
from domain.model.segregation import (
    every_account,
    funds_of,
    owed_by_client,
    owed_to_others,
    require_finished,
    sharing_cover,
)
from domain.waterfall.gates import certify


def fund_sums(default: DefaultEvent, account: str) -> dict[str, FundSum]:
    sums = {}
    for fund in funds_of(default, account):
        losses = [each for each in default.losses_of(account) if each.fund == fund]
        loss = sum(each.amount for each in losses)
        late = default.register.paid_late
        met = sum(min(x.amount, x.met("margin_cover") + late(x.number)) for x in losses)
        left = default.cover(fund, account)
        sums[fund] = FundSum(
            currency=default.funds[fund],
            loss=loss,
            met_by_cover=met,
            cover_left=left,
            net_sum=left - (loss - met),
        )
    return sums


def require_settled(books: Books, default: DefaultEvent, account: str) -> None:
    """Before an account's cover is certified or leaves, it must have met all that it stands for."""
    its_own = sharing_cover(books, default, account)
    has_cover = any(default.cover(fund, account) for fund in default.funds)
    for loss in default.losses_of(*its_own):
        if loss.outstanding and (has_cover or not loss.certified):
            message = f"{loss.account} has a loss to set off; give certify_default_loss first"
            rule = books.rulebook_of(default).rules.default_loss
            raise Refusal("loss_not_certified", message, rule)
    if account == HOUSE_ACCOUNT:
        # Its own losses are in its net sum whoever has met them, but a client's are not (8(d)).
        unmet = (
            owed_to_others(default, x) > 0
            or (x.met("defaulter_contribution") > 0 and not is_closed(books, default, x.fund))
            for x in default.losses
            if x.account != HOUSE_ACCOUNT
        )
    else:
        unmet = (owed_by_client(default, x, its_own) > 0 for x in default.losses_of(*its_own))
    if has_cover and any(unmet):
        raise Refusal(
            "others_bore_loss",
            f"{account} has cover left, and others have met a loss that it stands for; "
            "give attribute_losses to repay them first",
            books.rulebook_of(default).rules.margin_cover,
        )


class RecordTreasurySum(Command):
    """Add to the Defaulter's Treasury Account. It counts in a net sum, never in a Default Loss."""

    type: Literal["record_treasury_sum"]
    default: Id
    currency: Currency
    amount: SignedAmount = Field(description="Positive if the clearing house owes it")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).accounts.paragraphs.treasury
        event = TreasurySumRecorded(
            default=self.default, currency=self.currency, amount=self.amount, rule=rule
        )
        books.emit(default, event)


class CertifyNetSums(Command):
    """Certify what is finally payable on each of the Defaulter's accounts, separately."""

    type: Literal["certify_net_sums"]
    default: Id
    accounts: tuple[Id, ...] = Field((), max_length=MAX_CLIENTS, description="Else all of them")
    currency: Currency | None = Field(None, description="The currency of account (Rule 6(o))")
    combine_treasury: bool = Field(
        False, description="Set the treasury and house accounts against each other"
    )
    payable_on: Day | None = Field(None, description="When sums due to the Defaulter are paid")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).accounts.paragraphs.net_sums
        if self.payable_on and self.payable_on < books.today:
            message = f"a net sum cannot be payable on {self.payable_on}, before it is certified"
            raise Refusal("out_of_order", message, rule)
        accounts = self._accounts(default)
        if self.combine_treasury:
            _bring_in_treasury(books, default)
        held = books.peek(DefaultManagement, self.default).held()
        for account in accounts:
            require_finished(books, default, account, rule, held)
            require_settled(books, default, account)
        if HOUSE_ACCOUNT in accounts:
            set_off_debts(books, default)
        if self.combine_treasury:
            _set_off_treasury(books, default, rule)
        rates: dict[str, Quotation] = {}
        event = NetSumsCertified(
            default=self.default,
            accounts={each: self._net_sum(books, default, each, rates) for each in accounts},
            rates=tuple(rates[currency] for currency in sorted(rates)),
            payable_on=self.payable_on,
            rule=rule,
        )
        books.emit(default, event)

    def _accounts(self, default: DefaultEvent) -> list[str]:
        known = every_account(default) | (
            {TREASURY_ACCOUNT} if default.register.treasury else set()
        )
        for name in self.accounts:
            if name not in known:
                message = f"{self.default} has no account {name}{suggestion(name, known)}"
                raise Refusal("unknown_account", message)
        return sorted(set(self.accounts) or known)

    def _net_sum(
        self, books: Books, default: DefaultEvent, account: str, rates: dict[str, Quotation]
    ) -> NetSum:
        funds = fund_sums(default, account)
        payable = dict(default.register.treasury) if account == TREASURY_ACCOUNT else {}
        for each in funds.values():
            payable[each.currency] = payable.get(each.currency, 0) + each.net_sum
        debts = still_owed(books, default) if account == HOUSE_ACCOUNT else {}
        for currency, amount in debts.items():
            payable[currency] = payable.get(currency, 0) - amount
        if self.currency:
            exact = payable.pop(self.currency, 0) + sum(
                amount * rates.setdefault(currency, quoted).price_of(currency)
                for currency, amount in payable.items()
                if amount and (quoted := quotation(books, currency, self.currency))
            )
            payable = {self.currency: round_half_up(exact, books.unit(self.currency))}
        return NetSum(funds=funds, payable=dict(sorted(payable.items())), debts=debts)


def _has_default_loss(default: DefaultEvent) -> bool:
    return any(loss.met("margin_cover") < loss.amount for loss in default.losses)


def _bring_in_treasury(books: Books, default: DefaultEvent) -> None:
    """A treasury credit is a sum owed to the Defaulter, and so Margin Cover (Rule 15(a))."""
    paragraphs = books.rulebook_of(default).accounts.paragraphs
    credits = positive(default.register.treasury)
    if not (
        credits and default.funds and (_has_default_loss(default) or still_owed(books, default))
    ):
        return
    require_finished(books, default, HOUSE_ACCOUNT, paragraphs.net_sums)
    for currency, amount in sorted(credits.items()):
        paid = TreasurySumRecorded(
            default=default.name, currency=currency, amount=-amount, rule=paragraphs.treasury
        )
        books.emit(default, paid)
        keep_as_cover(books, default, None, currency, amount, "its Treasury Account")
    certify(books, default)


def _set_off_treasury(books: Books, default: DefaultEvent, rule: str | None) -> None:
    require_finished(books, default, HOUSE_ACCOUNT, rule)
    if _has_default_loss(default) and any(x < 0 for x in default.register.treasury.values()):
        raise Refusal(
            "treasury_account",
            "cover cannot go to a Treasury Account while there is a Default Loss",
            books.rulebook_of(default).accounts.paragraphs.treasury,
        )
    for fund, currency in default.funds.items():
        owed = -default.register.treasury.get(currency, 0)
        if (amount := min(owed, default.cover(fund, HOUSE_ACCOUNT))) > 0:
            event = TreasurySetOff(
                default=default.name,
                fund=fund,
                currency=currency,
                amount=amount,
                postings=ledger.move(
                    amount,
                    currency,
                    ledger.margin_cover(default.name, fund, HOUSE_ACCOUNT),
                    ledger.outside(currency, "treasury"),
                ),
                rule=books.rulebook_of(default).accounts.paragraphs.treasury,
            )
            books.emit(default, event)
