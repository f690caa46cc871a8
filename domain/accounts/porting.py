"""Porting a client account to a backup member, or closing it out (Client Clearing Annex 4 to 9)."""

from typing import Literal

from pydantic import Field

from domain.accounts.net_sums import require_settled
from domain.accounts.registration import Clients
from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id, Text
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.accounts import (
    AccountClosedOut,
    AccountPorted,
    BackupMemberAppointed,
)
from domain.model.default.register import UNIDENTIFIED, WITH_DEADLINE, ClientAccount
from domain.model.default.state import DefaultEvent
from domain.model.fund.state import DefaultFund
from domain.model.segregation import client_account, require_not_ported


class AccountCommand(Command):
    default: Id
    account: Id

    def undecided(self, books: Books, default: DefaultEvent) -> ClientAccount:
        account = client_account(default, self.account)
        require_not_ported(books, default, self.account)
        if account.status == "closed_out":
            rule = books.rulebook_of(default).accounts.paragraphs.close_out
            message = f"it has been determined that {self.account} will not be ported"
            raise Refusal("account_closed_out", message, rule)
        return account

    def parties(self, account: ClientAccount) -> tuple[str, ...]:
        """Those who must agree to a port. An FCM's omnibus account moves as one."""
        return account.clients or (self.account,)

    def agreed_backup(self, account: ClientAccount) -> str | None:
        backups = {account.backups.get(client) for client in self.parties(account)}
        return backups.pop() if len(backups) == 1 else None


def _require_backup(books: Books, account: ClientAccount, name: str, rule: str | None) -> None:
    backup = books.member(name)
    backup.require_service(account.service)
    backup.require_not_in_default(rule)
    fund = books.peek(DefaultFund, books.rulebook.fund_of(account.service))
    if fund.services[account.service][name].has_left(books.today):
        raise Refusal("already_left", f"{name} has left {account.service}", rule)


class AppointBackupMember(AccountCommand):
    """Record that a Backup Clearing Member and an account's clients have agreed to a port."""

    type: Literal["appoint_backup_member"]
    backup: Id
    clients: Clients = Field((), description="Those that have agreed; all of them if left out")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        paragraphs = books.rulebook_of(default).accounts.paragraphs
        account = self.undecided(books, default)
        if account.kind in UNIDENTIFIED:
            message = f"the clients of {self.account} are not known; give identify_clients first"
            raise Refusal("clients_not_identified", message, paragraphs.identification)
        if strangers := sorted(set(self.clients) - set(account.clients)):
            message = f"{self.account} has no client {', '.join(strangers)}"
            raise Refusal("unknown_client", message, paragraphs.backup)
        _require_backup(books, account, self.backup, paragraphs.backup)
        event = BackupMemberAppointed(
            default=self.default,
            account=self.account,
            backup=self.backup,
            clients=self.clients or self.parties(account),
            rule=paragraphs.backup,
        )
        books.emit(default, event)


class PortAccount(AccountCommand):
    """Move an account's contracts, and its balance, to the backup member that it has agreed."""

    type: Literal["port_account"]
    with_balance: bool = Field(True, description="False if the clients have not instructed that")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        paragraphs = books.rulebook_of(default).accounts.paragraphs
        account = self.undecided(books, default)
        rule = paragraphs.omnibus_porting if len(account.clients) > 1 else paragraphs.porting
        backup = self.agreed_backup(account)
        if backup is None:
            message = f"the clients of {self.account} have not all agreed on one backup member"
            raise Refusal("no_backup_member", f"{message}; see appoint_backup_member", rule)
        _require_backup(books, account, backup, rule)
        self._require_window(books, default, account, paragraphs.close_out)
        portfolios = books.get(DefaultManagement, self.default).portfolios
        for name, portfolio in portfolios.items():
            if self.account in portfolio.terms.accounts and portfolio.status != "withdrawn":
                message = f"the contracts of {self.account} are in the portfolio {name}"
                raise Refusal("account_closed_out", message, paragraphs.portfolios)

        require_settled(books, default, self.account)
        balance = default.cover(account.fund, self.account) if self.with_balance else 0
        currency = default.funds[account.fund]
        event = AccountPorted(
            default=self.default,
            account=self.account,
            backup=backup,
            fund=account.fund,
            currency=currency,
            balance=balance,
            postings=ledger.move(
                balance,
                currency,
                ledger.margin_cover(self.default, account.fund, self.account),
                ledger.outside(currency, "member", backup),
            ),
            rule=rule,
        )
        books.emit(default, event)

    def _require_window(
        self, books: Books, default: DefaultEvent, account: ClientAccount, rule: str | None
    ) -> None:
        limits = books.rulebook_of(default).accounts.porting_window
        ends = default.register.window_ends(account)
        if ends is None and limits and account.kind in WITH_DEADLINE:
            message = f"{self.account} has no Porting Window; give set_porting_window first"
            raise Refusal("no_porting_window", message, limits.least_hours.rule)
        if ends and books.at > ends:
            raise Refusal(
                "porting_window_closed",
                f"the Porting Window of {self.account} ended at {books.local.readable(ends)}; "
                "extend it with set_porting_window, or give close_out_account",
                rule,
            )


class CloseOutAccount(AccountCommand):
    """Determine that an account will not be ported."""

    type: Literal["close_out_account"]
    reason: Text | None = Field(None, description="Needed while the account could still be ported")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).accounts.paragraphs.close_out
        account = self.undecided(books, default)
        backup, ends = self.agreed_backup(account), default.register.window_ends(account)
        is_portable = backup and not books.member(backup).default and (not ends or books.at <= ends)
        if is_portable and not self.reason:
            raise Refusal(
                "porting_agreed",
                f"{self.account} can still be ported to {backup}; give port_account, or a `reason`",
                rule,
            )
        event = AccountClosedOut(
            default=self.default, account=self.account, reason=self.reason, rule=rule
        )
        books.emit(default, event)
