"""The deadlines of calls, and of a default's accounts, auctions and insurance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, POTS, parts_of
from domain.core.money import written
from domain.core.times import months_after
from domain.model.clearing_house import RulebookAdopted
from domain.record import Record
from domain.rulebook.model import Citations
from projections.accounts import ACCOUNTS, AccountRow, porting_deadlines
from projections.auctions import INVITATIONS, Invitation, open_auctions
from projections.balances import balance, balances_under
from projections.calls import outstanding_calls
from projections.deadlines import Deadline, payment, source, staff_source
from projections.defaults import DEFAULTS, DefaultRow, waterfall
from projections.local_time import local_time
from projections.recoveries import InsuranceRow, afterwards
from projections.views import Table, Views, on


@dataclass(frozen=True)
class Terms:
    """What an edition says that bears on a default's deadlines."""

    rules: Citations
    net_sums: str | None
    first_defaulter_months: tuple[int, str] | None


# By edition.
_TERMS: Table[Terms] = Table("deadline_terms", Terms)


@on(RulebookAdopted)
def _adopt(views: Views, record: Record[RulebookAdopted]) -> None:
    rulebook = record.data.rulebook
    months = rulebook.first_defaulter_months
    net_sums = rulebook.accounts.paragraphs.net_sums
    terms = Terms(rulebook.rules, net_sums, (months.value, months.rule) if months else None)
    views.put(_TERMS, rulebook.edition, terms)


_CALLED = {
    "unfunded": "the Unfunded Contribution",
    "supplementary": "the Supplementary Contribution",
    "minimum": "the minimum contribution",
    "cover": "the contribution kept as cover",
    "unused": "the unused Unfunded Contribution",
    "interest": "the interest",
    "restored": "the restored contribution",
}


@source
def _calls(views: Views) -> Iterator[Deadline]:
    for each in outstanding_calls(views):
        call = each.call
        is_call, called = call.outstanding > 0, _CALLED.get(call.reason, "the contribution")
        deadline = Deadline(
            what=f"{'Pay' if is_call else 'Repay'} {called} ({call.service})",
            rule=call.rule,
            due_on=call.due_on,
            default=call.default,
            fund=each.fund,
            currency=each.currency,
            amount=call.outstanding,
            command="record_payment" if is_call else "settle_calls",
            fields={"service": call.service, "amount": written(call.outstanding)},
            others=("settle_calls",) if is_call else (),
        )
        yield payment(views, call.member, deadline)


@staff_source
def _waterfalls(views: Views) -> Iterator[Deadline]:
    for name, default in views.scan(DEFAULTS):
        # An implied edition is dated by its first use, so a replay by business time can lack it.
        if terms := views.get(_TERMS, default.edition):
            for fund in default.funds:
                yield from _in_fund(views, name, default, fund, terms)


def _in_fund(
    views: Views, name: str, default: DefaultRow, fund: str, terms: Terms
) -> Iterator[Deadline]:
    rules, currency = terms.rules, default.funds[fund]
    figures = waterfall(views, name, fund, currency)
    due = Deadline(what="", rule=None, default=name, fund=fund, currency=currency)
    paid = afterwards(views, name).insurance.get(fund, InsuranceRow()).paid
    if (unpaid := figures.applied["insurance"] - paid) > 0:
        yield replace(
            due,
            what="Pay the insurance claim",
            rule=rules.insurance,
            party="insurer",
            amount=unpaid,
            command="record_insurance_payment",
        )
    held = balances_under(views, "fund", fund)
    left = sum(x for key, x in held.items() if key[1:2] == (default.member,) and key[-1] in POTS)
    if left and (months := terms.first_defaulter_months):
        yield replace(
            due,
            what=f"Last day to use the contribution of {default.member} for another default",
            rule=months[1],
            due_on=months_after(default.noticed_on, months[0]),
            amount=left,
            optional=True,
        )


@staff_source
def _client_accounts(views: Views) -> Iterator[Deadline]:
    for each in porting_deadlines(views):
        yield Deadline(
            what=f"Port the account {each.account}, or else close it out",
            rule=each.rule,
            due_on=local_time(views).day(each.until),
            until=each.until,
            default=each.default,
            command="port_account",
            fields={"account": each.account, "service": each.service},
            others=("appoint_backup_member", "close_out_account"),
        )
    for key, row in views.scan(ACCOUNTS):
        if (names := parts_of(key))[1] != HOUSE_ACCOUNT:
            yield from _net_sums(views, names[0], names[1], row)


@source
def _house_accounts(views: Views) -> Iterator[Deadline]:
    for name, _ in views.scan(DEFAULTS):
        if row := views.get(ACCOUNTS, ledger.path(name, HOUSE_ACCOUNT)):
            yield from _net_sums(views, name, HOUSE_ACCOUNT, row)


def _net_sums(views: Views, name: str, account: str, row: AccountRow) -> Iterator[Deadline]:
    default, is_house = views.get(DEFAULTS, name), account == HOUSE_ACCOUNT
    if not (row.payable_on and default and (terms := views.get(_TERMS, default.edition))):
        return
    for fund, currency in default.funds.items():
        if cover := balance(views, ledger.margin_cover(name, fund, account)):
            yield Deadline(
                what=f"Pay the net sum of the account {account}",
                rule=terms.net_sums,
                due_on=row.payable_on,
                payee=default.member if is_house else None,
                default=name,
                fund=fund,
                currency=currency,
                amount=cover,
                command="return_surplus" if is_house else "return_client_entitlement",
                fields={"account": account},
            )


@staff_source
def _auctions(views: Views) -> Iterator[Deadline]:
    for key, row in open_auctions(views):
        default, name = parts_of(key)
        closes_at = (views.get(INVITATIONS, key) or Invitation()).closes_at
        due = Deadline(
            what=f"Decide the auction {name}",
            rule=None,
            due_on=local_time(views).day(closes_at) if closes_at else None,
            until=closes_at,
            default=default,
            command="close_auction",
            fields={"auction": name},
            others=("submit_bid", "fail_auction"),
        )
        if not row.bids_received:
            what = f"Await bids in the auction {name}, or end it with no sale"
            due = replace(due, what=what, command="fail_auction", others=("submit_bid",))
        yield due
