"""A Defaulter's client accounts: their kinds, and how far each has gone towards porting."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from domain.core.ledger import path
from domain.core.money import Money

# An Indirect Gross Sub-Account, and a client or combined group within an Omnibus Gross
# Segregated Account, each stand alone, so each is registered as an account.
AccountKind = Literal[
    "individual",
    "custodial",
    "indirect_gross",
    "omnibus_gross",
    "identified_omnibus",
    "affiliated_omnibus",
    "non_identified_omnibus",
    "indirect_net",
    "fcm_client",
    "fcm_futures",
    "fcm_foreign_futures",
]
ONE_CLIENT = ("individual", "custodial", "indirect_gross", "fcm_client")
NAMED_CLIENTS: tuple[AccountKind, ...] = (
    "omnibus_gross",
    "identified_omnibus",
    "affiliated_omnibus",
)
UNIDENTIFIED = ("non_identified_omnibus", "indirect_net")
# These move under the FCM Regulations, and so have no Porting Window.
FCM = ("fcm_client", "fcm_futures", "fcm_foreign_futures")
# A custodial account's window ends only when it ports or is closed out.
WITH_DEADLINE: tuple[AccountKind, ...] = ("individual", "indirect_gross", *NAMED_CLIENTS)

TREASURY_ACCOUNT = "treasury"


@dataclass
class ClientAccount:
    kind: AccountKind
    service: str
    fund: str
    clients: tuple[str, ...]
    status: Literal["awaiting_porting", "ported", "closed_out"] = "awaiting_porting"
    # The Backup Clearing Member that each client has agreed with.
    backups: dict[str, str] = field(default_factory=dict)
    reduced_window: datetime | None = None

    @property
    def owner(self) -> str | None:
        """Accounts with the same owner may cover each other (Rule 15(a)(ii))."""
        if self.kind in ("individual", "custodial"):
            return path("client", *self.clients)
        if self.kind == "fcm_client":
            return path(self.kind, *self.clients)
        return self.kind if self.kind in FCM else None


@dataclass
class Register:
    accounts: dict[str, ClientAccount] = field(default_factory=dict)
    # The same accounts by owner, for those that have one.
    by_owner: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # When each Porting Window ends: by service, then kind of account.
    windows: dict[str, dict[AccountKind, datetime]] = field(default_factory=dict)
    # What the Defaulter is owed on its Treasury Accounts, by currency. Negative if it owes.
    treasury: dict[str, Money] = field(default_factory=dict)
    # The net sums as last certified: by account, then fund.
    certified: dict[str, dict[str, Money]] = field(default_factory=dict)
    # The day appointed for paying the house account's net sum, and whether it has been paid.
    payable_on: date | None = None
    surplus_returned: bool = False
    # By fund: what was due to a Sponsored Member's agents, and has joined its house cover.
    kept_for_agents: dict[str, Money] = field(default_factory=dict)
    # What cover has paid for a loss since its fund closed: by loss, then account.
    late_cover: dict[int, dict[str, Money]] = field(default_factory=dict)

    def add(self, name: str, account: ClientAccount) -> None:
        self.accounts[name] = account
        if owner := account.owner:
            self.by_owner[owner] = (*self.by_owner.get(owner, ()), name)

    def paid_late(self, loss: int, accounts: list[str] | None = None) -> int:
        paid = self.late_cover.get(loss, {})
        return sum(paid.get(account, 0) for account in accounts or paid)

    def window_ends(self, account: ClientAccount) -> datetime | None:
        return account.reduced_window or self.windows.get(account.service, {}).get(account.kind)

    def same_owner(self, name: str) -> list[str]:
        """The account itself, and then any others of its owner."""
        owner = self.accounts[name].owner if name in self.accounts else None
        return [name, *sorted({*self.by_owner.get(owner or "", ())} - {name})]
