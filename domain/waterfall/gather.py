"""Reading the facts from the books: one default's, and those of the defaults that it overlaps."""

from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import date
from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations

from domain.core.ledger import LAST_RESORTS
from domain.core.quotation import Quotation, price_at
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.default.payments import PaymentKey, paid_by, payments_of
from domain.model.default.state import DefaultEvent
from domain.model.exchange_rates import ExchangeRate
from domain.model.fund.state import DefaultFund, DefaultInFund
from domain.rulebook.auctions import applies
from domain.rulebook.succession import closed_by, successor
from domain.waterfall.allocate import Waterfall, allocate
from domain.waterfall.facts import Facts, Gate
from domain.waterfall.order import Order
from domain.waterfall.sheet import Sheet


def gather(
    books: Books,
    default: DefaultEvent,
    reach: Gate,
    *,
    first_defaulters: Collection[str] = (),
    redo: Callable[[PaymentKey], bool] | None = None,
    amounts: Mapping[int, int] | None = None,
    is_posted: bool = True,
    uncertified: bool = False,
    unfailing: bool = False,
    before_calls: bool = False,
) -> Waterfall:
    """Each loss counts as last certified, unless `uncertified` or `amounts` says otherwise.

    `redo` picks the only payments that may change. `before_calls` leaves out the Unfunded
    Contributions and all that follows them.
    """
    rulebook, payments = books.rulebook_of(default), payments_of(default)
    closed = {fund for fund in default.funds if is_closed(books, default, fund)}
    # A final account leaves only its own cuts, and the house's tail, open to change (F11(f)).
    kept = {
        key: payment
        for key, payment in payments.items()
        if (not redo(key) if redo else key.fund in closed and key.name not in LAST_RESORTS)
    }
    as_they_stand = {
        x.number: x.amount if uncertified else x.certified_amount for x in default.losses
    }
    order = Order(books, default, first_defaulters, unfailing=unfailing, before_calls=before_calls)
    stages = order.defaulters_side()
    if reach > Gate.DEFAULT_LOSS or any(not key.is_defaulters_side for key in payments):
        in_loss = {loss.fund for loss in default.losses}
        stages += order.others(default.funds if uncertified else in_loss)
    annexes = {x: rulebook.auctions[x] for x in default.funds if x in rulebook.auctions}
    reimbursing = {fund for fund, rules in annexes.items() if rules.gains} - closed
    portfolios = books.peek(DefaultManagement, default.name).portfolios
    facts = Facts(
        default=default.name,
        funds=default.funds,
        losses=default.losses,
        amounts={**as_they_stand, **(amounts or {})},
        rates=rates_for(books, default),
        reach=reach,
        paid=paid_by(payments),
        kept=kept,
        risks={
            fund: {name: each.terms.risk or 0 for name, each in portfolios.items()}
            for fund, rules in annexes.items()
            if applies(rules.initial_resources_by_risk)
        },
        gains=[x for x in default.gains if x.after and x.fund in reimbursing and not redo],
        reimbursement={fund: rules.gains for fund, rules in annexes.items()},
        units={x: books.unit(x) for x in default.funds.values()},
        closed_by={
            x: closed_by(x, books.house.rulebooks, default.adoption) for x in rulebook.funds
        },
        moved_to=dict(_moved_to(books, default)),
    )
    return Waterfall(facts, stages, is_posted)


def _moved_to(
    books: Books, default: DefaultEvent
) -> Iterator[tuple[str, tuple[str, str, Fraction]]]:
    since = books.house.rulebooks[default.adoption :]
    for fund, rules in since[0].funds.items() if since[1:] else ():
        for service in rules.services:
            if closed_by(fund, since, 0) and (name := successor(service, since)):
                its_fund = since[-1].fund_of(name)
                pair = sorted((since[-1].funds[its_fund].currency, rules.currency))
                price = price_at(books.peek(ExchangeRate, *pair).last, rules.currency)
                yield service, (its_fund, name, price)


def rates_for(books: Books, default: DefaultEvent) -> dict[tuple[str, str], Quotation]:
    """The last rates set. Once a default is complete, those of its completion stand."""
    shared = books.rulebook_of(default).shared_capped_amount
    others = {each.currency for each in books.funds_so_far() if each.currency} if shared else set()
    currencies = {*default.funds.values(), *others, *([shared.currency] if shared else [])}
    rates = [books.peek(ExchangeRate, *pair).last for pair in combinations(sorted(currencies), 2)]
    if any(rates) and books.completed_on(default):
        # A completion that recorded no rate leaves standing the one that was used.
        for loss in default.losses:
            for source in (x.source for x in loss.met_by if x.source):
                if source.base and source.rate:
                    [quote] = {source.currency, default.funds[loss.fund]} - {source.base}
                    rates.append(Quotation(base=source.base, quote=quote, rate=source.rate))
        for fund in default.funds:
            rates += books.peek_fund_in(default, fund).default(default.name).rates
    return {(min(x.base, x.quote), max(x.base, x.quote)): x for x in rates if x}


def rates_at_completion(books: Books, default: DefaultEvent, fund: str) -> tuple[Quotation, ...]:
    """None, unless `fund` is the last in which the default is still being managed."""
    standings = {x: books.peek_fund_in(default, x).default(default.name) for x in default.funds}
    is_last = [name for name, its in standings.items() if not its.completed_on] == [fund]
    return tuple(rates_for(books, default).values()) if is_last else ()


def reach_of(default: DefaultEvent, *, attributing: bool = False) -> Gate:
    """How far a default has been taken, and so how far it can be put right without being asked."""
    if attributing or default.attributed:
        return Gate.CERTIFICATE if default.certificate_stands else Gate.ATTRIBUTION
    return Gate.DEFAULT_LOSS if default.certified else Gate.SHUT


def overlapping(books: Books, *defaults: DefaultEvent) -> list[DefaultEvent]:
    """These defaults, and all in their funds but those over and met before them, by notice."""
    found, unvisited = {each.name: each for each in defaults}, list(defaults)
    places: list[list[str]] = []
    while unvisited:
        default = unvisited.pop()
        for fund, its in _standings(books, default):
            places.append(list(fund.defaults))
            for name, other in fund.defaults.items():
                was_open = (other.completed_on or date.max) >= its.noticed_on
                if name not in found and (was_open or books.peek(DefaultEvent, name).open_losses()):
                    found[name] = books.peek(DefaultEvent, name)
                    unvisited.append(found[name])

    def compare(one: DefaultEvent, other: DefaultEvent) -> int:
        if one.adoption != other.adoption:
            return one.adoption - other.adoption
        if one.noticed_at and other.noticed_at and one.noticed_at != other.noticed_at:
            return -1 if one.noticed_at < other.noticed_at else 1
        for names in places:
            if one.name in names and other.name in names:
                return names.index(one.name) - names.index(other.name)
        return -1 if one.name < other.name else 1

    return sorted(found.values(), key=cmp_to_key(compare))


def _standings(books: Books, default: DefaultEvent) -> Iterator[tuple[DefaultFund, DefaultInFund]]:
    """Each fund whose defaults can compete with this one, and how this one stands for that."""
    rulebook = books.rulebook_of(default)
    own = {name: books.peek_fund_in(default, name) for name in default.funds}
    standings = [fund.defaults[default.name] for fund in own.values()]
    yield from zip(own.values(), standings, strict=True)
    if any(rules.waterfall for rules in rulebook.funds.values()):
        # Such a rulebook can give several funds one pool.
        for name in rulebook.funds.keys() - own:
            yield from ((books.peek(DefaultFund, name), its) for its in standings)


def as_it_would_fall(
    books: Books, *defaults: DefaultEvent, uncertified: bool = False, unfailing: bool = False
) -> dict[str, tuple[Waterfall, Sheet]]:
    """The allocation if every gate were open: for a question, and not for posting."""
    waterfalls = [
        gather(books, each, Gate.CERTIFICATE, uncertified=uncertified, unfailing=unfailing)
        for each in overlapping(books, *defaults)
    ]
    sheets = allocate(waterfalls)
    return {each.facts.default: (each, sheets[each.facts.default]) for each in waterfalls}
