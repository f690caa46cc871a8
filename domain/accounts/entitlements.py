"""Returning what is left in a client account (Client Clearing Annex 9.1 to 9.4)."""

from typing import Literal

from pydantic import Field

from domain.accounts.net_sums import fund_sums, require_settled
from domain.accounts.registration import MAX_CLIENTS
from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, Posting
from domain.core.money import pro_rata, readable
from domain.core.values import Amount, Id, SignedAmount
from domain.model.books import Books
from domain.model.default.net_sums import ClientEntitlementReturned, Entitlement, net_sums_by_fund
from domain.model.default.register import FCM, UNIDENTIFIED
from domain.model.default.state import DefaultEvent
from domain.model.payees import pass_on
from domain.model.segregation import has_account
from domain.model.sponsorship import agents_of


class ReturnClientEntitlement(Command):
    """Pay out the certified balance of a client account that was not ported with it."""

    type: Literal["return_client_entitlement"]
    default: Id
    account: Id
    balances: dict[Id, SignedAmount] | None = Field(
        None,
        max_length=MAX_CLIENTS,
        description="For several clients: each one's own collateral, plus its close-out result",
    )
    set_off: dict[Id, Amount] = Field(
        default_factory=dict,
        max_length=MAX_CLIENTS,
        description="What each client owes the Defaulter, as both have confirmed",
    )
    direct: tuple[Id, ...] = Field(
        (), max_length=MAX_CLIENTS, description="Clients paid directly, on their instruction"
    )

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        paragraphs = books.rulebook_of(default).accounts.paragraphs
        if self.account == HOUSE_ACCOUNT or not has_account(default, self.account):
            message = f"{self.default} has no client account {self.account}"
            raise Refusal("unknown_account", message)
        clients = self._known_clients(books, default)
        rule = paragraphs.entitlement if clients else paragraphs.aggregate_entitlement
        funds = [fund for fund in default.funds if default.cover(fund, self.account)]
        if not funds:
            raise Refusal("nothing_to_return", f"nothing is left in {self.account}", rule)
        require_settled(books, default, self.account)
        net_sums = net_sums_by_fund(fund_sums(default, self.account))
        if default.register.certified.get(self.account) != net_sums:
            message = f"{self.account} has no certificate of its present net sum"
            raise Refusal(
                "net_sum_not_certified",
                f"{message}; give certify_net_sums first",
                paragraphs.net_sums,
            )
        weights = self._weights(clients, rule)
        if self.set_off and len(funds) > 1:
            message = f"{self.account} has balances in several funds, so `set_off` is ambiguous"
            raise Refusal("wrong_account", message, rule)
        for fund in funds:
            shares = pro_rata(
                default.cover(fund, self.account), weights, books.unit(default.funds[fund])
            )
            books.emit(default, self._returned(default, fund, shares, rule))
            its_own = {default.member: sum(self.set_off.values())}
            pass_on(books, fund, default.funds[fund], its_own, f"its set-off in {self.account}")

    def _known_clients(self, books: Books, default: DefaultEvent) -> tuple[str, ...]:
        """Those with an entitlement of their own. Otherwise the Defaulter is paid for all."""
        account = default.register.accounts.get(self.account)
        if account:
            return () if account.kind in (*UNIDENTIFIED, *FCM) else account.clients
        is_an_agents = self.account in (agent for _, agent in agents_of(books, default))
        return () if is_an_agents else (self.account,)

    def _weights(self, clients: tuple[str, ...], rule: str | None) -> dict[str, int]:
        """The clients in credit bear the others' shortfalls, pro rata."""
        payees = set(clients or [self.account])
        strangers = {*(self.balances or ()), *self.direct} - set(clients)
        if strangers := strangers | (set(self.set_off) - payees):
            message = f"{', '.join(sorted(strangers))} has no entitlement of its own in"
            raise Refusal("unknown_client", f"{message} {self.account}", rule)
        if len(payees) == 1:
            return dict.fromkeys(payees, 1)
        balances = self.balances or {}
        if missing := sorted(payees - set(balances)):
            message = f"`balances` is needed for each client, and lacks {', '.join(missing[:10])}"
            raise Refusal("client_balances_required", message, rule)
        if max(balances.values()) <= 0:
            message = f"{self.account} is in credit, so one of its `balances` must be"
            raise Refusal("client_balances_required", message, rule)
        return {client: max(0, balance) for client, balance in balances.items()}

    def _returned(
        self, default: DefaultEvent, fund: str, shares: dict[str, int], rule: str | None
    ) -> ClientEntitlementReturned:
        currency = default.funds[fund]
        cover = ledger.margin_cover(self.default, fund, self.account)
        defaulter = ledger.outside(currency, "member", default.member)
        entitlements: dict[str, Entitlement] = {}
        postings: list[Posting] = []
        direct = set(self.direct)
        for client, share in shares.items():
            if (set_off := self.set_off.get(client, 0)) > share:
                message = f"{client} has {readable(share)}, which is less than its `set_off`"
                raise Refusal("set_off_too_large", message, rule)
            is_direct = client in direct
            via = () if is_direct else ("care_of", default.member)
            payee = ledger.outside(currency, "client", client, *via)
            postings += ledger.move(share - set_off, currency, cover, payee)
            postings += ledger.move(set_off, currency, cover, defaulter)
            entitlements[client] = Entitlement(
                amount=share - set_off,
                set_off=set_off,
                paid_to="client" if is_direct else "defaulter",
            )
        return ClientEntitlementReturned(
            default=self.default,
            account=self.account,
            fund=fund,
            currency=currency,
            amount=sum(shares.values()),
            entitlements=entitlements,
            postings=tuple(postings),
            rule=rule,
        )
