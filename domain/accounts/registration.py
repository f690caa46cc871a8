"""Saying what kind each of a Defaulter's client accounts is, and whose."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.values import Id
from domain.model.books import Books
from domain.model.default.accounts import AccountRegistered, ClientsIdentified
from domain.model.default.register import (
    NAMED_CLIENTS,
    ONE_CLIENT,
    TREASURY_ACCOUNT,
    UNIDENTIFIED,
    AccountKind,
)
from domain.model.segregation import client_account, funds_of, sharing_cover
from domain.model.sponsorship import agents_of
from domain.waterfall.gates import put_right
from domain.waterfall.gather import reach_of
from domain.waterfall.true_up import plan

MAX_CLIENTS = 200_000
Clients = Annotated[
    tuple[Id, ...],
    Field(max_length=MAX_CLIENTS),
    AfterValidator(lambda clients: tuple(sorted(set(clients)))),
]


class RegisterAccount(Command):
    """Register one of the Defaulter's client accounts, so that it can be ported."""

    type: Literal["register_account"]
    default: Id
    account: Id
    service: Id
    kind: AccountKind = "individual"
    clients: Clients = Field((), description="One client's account is named for it if left out")

    @model_validator(mode="after")
    def _has_the_clients_of_its_kind(self) -> Self:
        if self.account in (HOUSE_ACCOUNT, TREASURY_ACCOUNT):
            raise ValueError(f"`{self.account}` is the Defaulter's own account, not a client's")
        if self.kind in ONE_CLIENT and len(self.clients) > 1:
            raise ValueError(f"an account of the kind {self.kind} has one client")
        if self.kind in NAMED_CLIENTS and not self.clients:
            raise ValueError(f"an account of the kind {self.kind} needs its `clients`")
        if self.kind in UNIDENTIFIED and self.clients:
            raise ValueError(f"the clients of {self.kind} are given later, by identify_clients")
        return self

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rulebook = books.rulebook_of(default)
        rulebook.service(self.service)
        fund, rule = default.fund_of(self.service), rulebook.accounts.paragraphs.kinds_of_account
        if self.account in default.register.accounts:
            raise Refusal("account_exists", f"{self.account} is already registered", rule)
        if self.account in (agent for _, agent in agents_of(books, default)):
            message = f"{self.account} is the Defaulter's account with that Agent Member"
            raise Refusal("account_exists", message, rule)
        if elsewhere := sorted(set(funds_of(default, self.account)) - {fund}):
            message = f"{self.account} has cover or losses in {', '.join(elsewhere)}"
            raise Refusal("wrong_account", f"{message}, and an account is in one business", rule)
        event = AccountRegistered(
            default=self.default,
            account=self.account,
            kind=self.kind,
            service=self.service,
            fund=fund,
            clients=self.clients or ((self.account,) if self.kind in ONE_CLIENT else ()),
            rule=rule,
        )
        books.emit(default, event)


class IdentifyClients(Command):
    """Name all the clients of a non-identified omnibus or an indirect net account."""

    type: Literal["identify_clients"]
    default: Id
    account: Id
    clients: Clients = Field(min_length=1)

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).accounts.paragraphs.identification
        if client_account(default, self.account).kind not in UNIDENTIFIED:
            raise Refusal("wrong_account", f"{self.account} has no clients to identify", rule)
        shared = sharing_cover(books, default, self.account)
        event = ClientsIdentified(
            default=self.default, account=self.account, clients=self.clients, rule=rule
        )
        books.emit(default, event)
        if shared[1:] and default.losses_of(*shared):
            # It now stands alone, so what it has met for the others, or they for it, goes back.
            put_right(plan(books, default, reach_of(default)), default)
