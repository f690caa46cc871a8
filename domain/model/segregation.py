"""What may be booked to which of a Defaulter's accounts, and which may be handled together."""

from collections.abc import Sequence

from domain.core import ledger
from domain.core.errors import Refusal, suggestion
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.values import is_set
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.register import FCM, TREASURY_ACCOUNT, UNIDENTIFIED, ClientAccount
from domain.model.default.state import DefaultEvent, Loss
from domain.model.sponsorship import agents_of


def every_account(default: DefaultEvent) -> set[str]:
    return {HOUSE_ACCOUNT, *default.accounts, *default.register.accounts}


def has_account(default: DefaultEvent, name: str) -> bool:
    return name == HOUSE_ACCOUNT or name in default.accounts or name in default.register.accounts


def funds_of(default: DefaultEvent, name: str) -> list[str]:
    """The funds in which an account has, or has had, a place."""
    account = default.register.accounts.get(name)
    return [
        fund
        for fund in default.funds
        if name == HOUSE_ACCOUNT
        or (account and account.fund == fund)
        or default.cover(fund, name)
        or default.paid_from(ledger.margin_cover(default.name, fund, name))
        or fund in default.register.certified.get(name, ())
        or any(loss.fund == fund for loss in default.losses_of(name))
    ]


def client_account(default: DefaultEvent, name: str) -> ClientAccount:
    accounts = default.register.accounts
    if name not in accounts:
        hint = suggestion(name, accounts) or "; see register_account"
        raise Refusal("unknown_account", f"{default.name} has no client account {name}{hint}")
    return accounts[name]


def sharing_cover(books: Books, default: DefaultEvent, account: str) -> list[str]:
    """The client accounts whose cover may meet this one's losses, itself first."""
    rules, accounts = books.rulebook_of(default).accounts, default.register.accounts
    its = accounts.get(account)
    if its and its.kind in FCM and is_set(rules.fcm_clients_combine):
        return [account, *sorted(x for x in accounts if accounts[x].kind in FCM and x != account)]
    if its and its.status == "closed_out" and (alike := unidentified_with(books, default, account)):
        return [account, *(x for x in alike if accounts[x].status == "closed_out")]
    if is_set(rules.same_client_set_off):
        return default.register.same_owner(account)
    if its is None or its.kind not in FCM or not is_set(rules.fcm_accounts_combine):
        return [account]
    # One client's sub-accounts combine only within a product (2013: Rule 10(a)(i)).
    return [
        name
        for name in default.register.same_owner(account)
        if its.kind != "fcm_client" or accounts[name].service == its.service
    ]


def unidentified_with(books: Books, default: DefaultEvent, account: str) -> list[str]:
    """The others of its kind and business, whose shortfalls it bears (Annex 9.3(iv), 9.4(iv))."""
    rules, accounts = books.rulebook_of(default).accounts, default.register.accounts
    its = accounts.get(account)
    if not (its and its.kind in UNIDENTIFIED and is_set(rules.unidentified_accounts_combine)):
        return []
    alike = (name for name, x in accounts.items() if (x.kind, x.fund) == (its.kind, its.fund))
    return sorted(set(alike) - {account})


def owed_by_client(default: DefaultEvent, loss: Loss, its_accounts: list[str]) -> int:
    """What has been met of a client's loss by anything but that client's own cover."""
    covers = {ledger.margin_cover(default.name, f, x) for f in default.funds for x in its_accounts}
    met = sum(x.amount for x in loss.met_by if not x.source or x.source.account not in covers)
    return met - default.register.paid_late(loss.number, its_accounts)


def owed_to_others(default: DefaultEvent, loss: Loss) -> int:
    """What others than the Defaulter have met of a loss, and late cover has not paid for."""
    others = loss.amount - loss.outstanding - loss.met("margin_cover", "defaulter_contribution")
    return max(0, others - default.register.paid_late(loss.number))


def require_account(books: Books, default: DefaultEvent, fund: str, name: str) -> None:
    """An account that was never registered is one client's own, in any fund."""
    paragraphs = books.rulebook_of(default).accounts.paragraphs
    if name == TREASURY_ACCOUNT:
        message = "a Treasury Account has no part in a Default Loss; see record_treasury_sum"
        raise Refusal("treasury_account", message, paragraphs.treasury)
    account = default.register.accounts.get(name)
    if account and account.fund != fund:
        message = f"{name} is an account in {account.service}"
        raise Refusal("wrong_account", message, paragraphs.kinds_of_account)


def require_not_ported(books: Books, default: DefaultEvent, name: str) -> None:
    account = default.register.accounts.get(name)
    if account and account.status == "ported":
        rule = books.rulebook_of(default).accounts.paragraphs.porting
        raise Refusal("account_ported", f"the contracts of {name} have been ported", rule)


def require_one_portfolio(
    books: Books, default: DefaultEvent, fund: str, accounts: Sequence[str]
) -> None:
    """A portfolio holds the house's contracts, or one agent's, or those of clients not ported."""
    rule = books.rulebook_of(default).accounts.paragraphs.portfolios
    alone = {HOUSE_ACCOUNT, *(agent for _, agent in agents_of(books, default))}
    for name in accounts:
        require_account(books, default, fund, name)
        require_not_ported(books, default, name)
        if name in alone and len(accounts) > 1:
            message = f"the contracts of {name} cannot share a portfolio with another account's"
            raise Refusal("accounts_mixed", message, rule)
        account = default.register.accounts.get(name)
        if account and account.status == "awaiting_porting":
            message = f"{name} may still be ported; give close_out_account first"
            raise Refusal("porting_undecided", message, rule)


def require_finished(
    books: Books,
    default: DefaultEvent,
    account: str,
    rule: str | None,
    held: Sequence[str] | None = None,
) -> None:
    """The house account may have to meet any other's shortfall (Rule 8(d)), so it waits for all."""
    is_house = account == HOUSE_ACCOUNT
    depends_on = every_account(default) if is_house else set(sharing_cover(books, default, account))
    clients = default.register.accounts
    alike = [account, *unidentified_with(books, default, account)]
    for name in clients if is_house else filter(clients.__contains__, alike):
        if clients[name].status == "awaiting_porting":
            message = f"{name} may still be ported; give port_account or close_out_account first"
            raise Refusal("porting_undecided", message, rule)
    process = books.get(DefaultManagement, default.name)
    for name in process.held() if held is None else held:
        if is_house or any(x in process.portfolios[name].terms.accounts for x in depends_on):
            raise Refusal("auctions_incomplete", f"the portfolio {name} is not yet sold", rule)
    has_cover = any(default.cover(fund, account) for fund in default.funds)
    for loss in default.losses_of(*depends_on):
        if not loss.certified or (has_cover and loss.outstanding):
            message = f"{loss.account} has a loss to set off; give certify_default_loss first"
            raise Refusal("loss_not_certified", message, rule)
