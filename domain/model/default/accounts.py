"""What happens to a Defaulter's client accounts: registration, porting and close-out."""

from datetime import datetime

from domain.core.money import Money
from domain.model.default.register import AccountKind, ClientAccount
from domain.model.default.state import DefaultEvent, DefaultStep


class AccountStep(DefaultStep):
    account: str


class AccountRegistered(AccountStep, topic="account_registered.v1"):
    """One of the Defaulter's client accounts is known, and waits to be ported or closed out."""

    kind: AccountKind
    service: str
    fund: str
    clients: tuple[str, ...]

    def apply(self, default: DefaultEvent) -> None:
        account = ClientAccount(self.kind, self.service, self.fund, self.clients)
        default.register.add(self.account, account)
        default.account_names.add(self.account)
        default.client_names.add(*self.clients)


class ClientsIdentified(AccountStep, topic="clients_identified.v1"):
    """All the clients of an account are now known, which makes it an identified omnibus."""

    clients: tuple[str, ...]

    def apply(self, default: DefaultEvent) -> None:
        account = default.register.accounts[self.account]
        account.kind, account.clients = "identified_omnibus", self.clients
        default.client_names.add(*self.clients)


class BackupMemberAppointed(AccountStep, topic="backup_member_appointed.v1"):
    """These clients have agreed to port to `backup`, which has agreed to take them."""

    backup: str
    clients: tuple[str, ...]

    def apply(self, default: DefaultEvent) -> None:
        backups = default.register.accounts[self.account].backups
        backups.update(dict.fromkeys(self.clients, self.backup))


class AccountPorted(AccountStep, topic="account_ported.v1"):
    """An account's contracts have gone to its backup member, with `balance` of its cover."""

    backup: str
    fund: str
    currency: str
    balance: Money

    def apply(self, default: DefaultEvent) -> None:
        default.register.accounts[self.account].status = "ported"


class AccountClosedOut(AccountStep, topic="account_closed_out.v1"):
    """An account will not be ported. Its contracts may now be hedged, auctioned or closed out."""

    reason: str | None = None

    def apply(self, default: DefaultEvent) -> None:
        default.register.accounts[self.account].status = "closed_out"


class PortingWindowSet(DefaultStep, topic="porting_window_set.v1"):
    """These kinds of account may be ported until a time: for the first time, or for longer."""

    service: str
    kinds: tuple[AccountKind, ...]
    until: datetime

    def apply(self, default: DefaultEvent) -> None:
        windows = default.register.windows.setdefault(self.service, {})
        windows.update(dict.fromkeys(self.kinds, self.until))


class PortingWindowReduced(AccountStep, topic="porting_window_reduced.v1"):
    """One account's window has been cut short, because of the margin that it now requires."""

    until: datetime
    required_margin: Money
    collateral: Money

    def apply(self, default: DefaultEvent) -> None:
        default.register.accounts[self.account].reduced_window = self.until
