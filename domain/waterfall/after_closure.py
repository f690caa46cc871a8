"""What follows a final account when a resource fails or arrives (F11(f) and its twins)."""

from collections.abc import Iterator

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, POTS, Posting
from domain.core.money import round_half_up
from domain.core.quotation import price_at
from domain.core.tallies import minus
from domain.model.books import Books
from domain.model.closure import ServiceClosure, ShortfallRedetermined, is_closed, net_sum
from domain.model.default.attribution import LateCoverApplied, RecoveryReceived
from domain.model.default.state import Application, DefaultEvent, Loss
from domain.model.distribution.state import pool
from domain.model.exchange_rates import quotation
from domain.model.segregation import owed_by_client, owed_to_others, sharing_cover
from domain.waterfall.layers.closure import closure_held
from domain.waterfall.layers.defaulter_contribution import set_off_from
from domain.waterfall.layers.layer import Movement
from domain.waterfall.repayment import repay


def redetermine(books: Books, fund: str, *, anyway: bool = False) -> None:
    """Share the shortfall afresh, if the losses now need more or less of it than was raised."""
    closure = books.peek(ServiceClosure, fund)
    if not (change := -closure_held(books, closure)) and not anyway:
        return
    was = closure.borne
    shortfall = max(0, sum(was.values()) + change)
    changes = minus(closure.share(shortfall, books.unit(closure.currency)), was)
    if not (change or changes):
        return
    account, currency = pool(closure.default, fund, "closure"), closure.currency
    postings: list[Posting] = []
    for member, amount in sorted(changes.items(), key=lambda each: each[1] < 0):
        postings += ledger.move(amount, currency, net_sum(fund, member), account)
    # Beyond the members' shares, the account had used what they owed on their contracts.
    rest = change - sum(changes.values())
    event = ShortfallRedetermined(
        default=closure.default,
        fund=fund,
        currency=currency,
        was=sum(was.values()),
        shortfall=shortfall,
        weights=closure.weights,
        changes=changes,
        raised=closure.raised + change,
        postings=(
            *postings,
            *ledger.move(rest, currency, ledger.outside(currency, "market"), account),
        ),
        rule=closure.rule,
    )
    books.emit(closure, event)


def after_bad_debt(books: Books, fund: str, *, is_paid: bool) -> None:
    """R12(g): recoveries follow what each member has come to bear."""
    if is_paid:
        # The shortfall may have changed since the write-off.
        redetermine(books, fund, anyway=True)
    for name in books.peek(ServiceClosure, fund).defaults:
        repay(books, books.peek(DefaultEvent, name))


def apply_late_cover(books: Books, default: DefaultEvent) -> None:
    """A final account has paid out the contributions, so they are repaid as by a recovery."""
    for fund, currency in default.funds.items():
        if not is_closed(books, default, fund):
            continue
        losses = [loss for loss in default.losses if loss.fund == fund]
        before = sum(owed_to_others(default, loss) for loss in losses)
        for loss in losses:
            if loss.account != HOUSE_ACCOUNT:
                accounts = sharing_cover(books, default, loss.account)
                for account in accounts:
                    _pay(books, default, loss, account, owed_by_client(default, loss, accounts))
        for loss in losses:
            _pay(books, default, loss, HOUSE_ACCOUNT, owed_to_others(default, loss))
        if amount := before - sum(owed_to_others(default, loss) for loss in losses):
            event = RecoveryReceived(
                default=default.name,
                fund=fund,
                currency=currency,
                amount=amount,
                is_late_cover=True,
                rule=books.rulebook_of(default).rules.margin_cover,
            )
            books.emit(default, event)


def _sources(
    books: Books, default: DefaultEvent, loss: Loss, account: str
) -> Iterator[tuple[str, str, int]]:
    """An account's cover, in the loss's own fund first. The house account has contributions too."""
    funds = sorted(default.funds, key=lambda each: each != loss.fund)
    for fund in funds:
        yield fund, ledger.margin_cover(default.name, fund, account), default.cover(fund, account)
    for service, fund in default.services.items() if account == HOUSE_ACCOUNT else ():
        for pot in POTS:
            name = ledger.contribution(fund, service, default.member, pot)
            yield fund, name, books.peek_fund_in(default, fund).balance(name)


def _pay(books: Books, default: DefaultEvent, loss: Loss, account: str, owed: int) -> None:
    currency, rule = default.funds[loss.fund], books.rulebook_of(default).rules.margin_cover
    estate = ledger.outside(currency, "member", default.member)
    for fund, source, held in _sources(books, default, loss, account):
        if not held or owed <= 0:
            continue
        held_in = default.funds[fund]
        rate = quotation(books, held_in, currency)
        price, unit = price_at(rate, held_in), books.unit(held_in)
        given, amount = max(unit, round_half_up(owed / price, unit)), owed
        if held < given:
            given, amount = held, round_half_up(held * price, books.unit(currency))
        postings = ledger.exchange(given, held_in, source, amount, currency, estate)
        if source.startswith("fund/"):
            paid = Application(layer="defaulter_contribution", rule=rule, amount=amount)
            set_off_from(Movement(books, default, loss, paid, back=False), source, given, postings)
            postings = ()
        recovered = min(amount, owed_to_others(default, loss))
        house = ledger.margin_cover(default.name, loss.fund, HOUSE_ACCOUNT)
        event = LateCoverApplied(
            default=default.name,
            fund=loss.fund,
            currency=currency,
            loss=loss.number,
            amount=amount,
            recovered=recovered,
            account=account,
            given=given,
            given_in=held_in,
            rate=rate,
            postings=(*postings, *ledger.move(amount - recovered, currency, estate, house)),
            rule=rule,
        )
        books.emit(default, event)
        owed -= amount
