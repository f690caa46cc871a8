"""Stage 15(a): the Defaulter's Margin Cover."""

from collections.abc import Sequence

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, LAST_RESORTS
from domain.core.money import share_within
from domain.core.tallies import tally
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.debts import charged_on_cover
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent, Loss
from domain.model.segregation import owed_to_others, sharing_cover, unidentified_with
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer
from domain.waterfall.set_off import meet_in_own_fund, set_off
from domain.waterfall.sheet import Sheet


class MarginCover(Layer):
    """A client's cover meets only that client's losses. The house's then meets any (Rule 8(d))."""

    name = "margin_cover"
    label = "Margin Cover"
    rule: str

    def __init__(self, books: Books, default: DefaultEvent) -> None:
        self.rule = books.rulebook_of(default).rules.margin_cover
        clients = {loss.account for loss in default.losses} - {HOUSE_ACCOUNT}
        self._others = {x: sharing_cover(books, default, x)[1:] for x in sorted(clients)}
        self._pro_rata = {x for x in clients if unidentified_with(books, default, x)}
        needed = {HOUSE_ACCOUNT, *clients}.union(*self._others.values())
        self._cover = {account: cover_of(default, account) for account in needed}
        self.holdings = [each for cover in self._cover.values() for each in cover]
        # The Defaulter's unpaid calls and charges are older than its losses, and so rank first.
        self._debts = tally((x.fund, part) for x, part in charged_on_cover(books, default))
        # What a closed fund's members are still owed, which its cover repays before any other fund.
        self._owed_late = {
            fund: sum(owed_to_others(default, x) for x in default.losses if x.fund == fund)
            - default.applied(fund, *LAST_RESORTS)
            for fund in default.funds
            if is_closed(books, default, fund)
        }

    def spare(self) -> Sequence[Holding]:
        return self._cover[HOUSE_ACCOUNT]

    def meet(self, sheet: Sheet) -> None:
        by_account: dict[str, list[Loss]] = {}
        for loss in sheet.facts.losses:
            by_account.setdefault(loss.account, []).append(loss)
        house = by_account.pop(HOUSE_ACCOUNT, [])
        for account, its_own in sorted(by_account.items()):
            set_off(sheet, self._cover[account], self.rule, its_own)
        for account, its_own in sorted(by_account.items()):
            if account in self._pro_rata:
                self._share_shortfall(sheet, self._others[account], its_own)
            for other in self._others[account]:
                set_off(sheet, self._cover[other], self.rule, its_own)
        clients = [loss for loss in sheet.facts.losses if loss.account != HOUSE_ACCOUNT]
        for holding in self._cover[HOUSE_ACCOUNT]:
            sheet.withheld[holding.payer] += self._debts.get(holding.fund, 0)
            for losses in (house, clients):
                meet_in_own_fund(sheet, holding, self.rule, losses)
            sheet.withheld[holding.payer] += max(0, self._owed_late.get(holding.fund, 0))
        set_off(sheet, self._cover[HOUSE_ACCOUNT], self.rule, [*house, *clients])

    def _share_shortfall(self, sheet: Sheet, accounts: list[str], losses: list[Loss]) -> None:
        """Other unidentified clients bear it pro rata (Client Clearing Annex 9.3(iv))."""
        cover = {account: each for account in accounts for each in self._cover[account]}
        spare = {account: sheet.available(each) for account, each in cover.items()}
        shares = share_within(sheet.owed(losses), spare, unit=sheet.unit(losses[0].fund))
        for account, share in shares.items():
            for loss, amount in sheet.divide(share, losses):
                sheet.pay(cover[account], self.rule, loss, amount)


def cover_of(default: DefaultEvent, account: str) -> list[Holding]:
    """An account's cover in each fund in which it has any."""
    held = (
        in_default(default, x, ledger.margin_cover(default.name, x, account)) for x in default.funds
    )
    return [each for each in held if each.limit]


def in_default(default: DefaultEvent, fund: str, account: str) -> Holding:
    """Cover that one of the default's own ledger accounts holds, or has paid."""
    return Holding(
        "margin_cover",
        Payer("margin_cover", account),
        fund,
        default.funds[fund],
        Gate.DEFAULT_LOSS,
        limit=default.balance(account) + default.paid_from(account),
        account=account,
    )
