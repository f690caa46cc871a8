"""Bringing the ledger into line with the allocation. Only here does a loss move money."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from domain.core import ledger
from domain.core.ledger import LAST_RESORTS, POTS
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.default.state import DefaultEvent, Gain
from domain.model.exchange_rates import quotation
from domain.model.recoveries import repaid
from domain.waterfall.after_closure import apply_late_cover, redetermine
from domain.waterfall.allocate import Waterfall, allocate
from domain.waterfall.difference import Difference
from domain.waterfall.facts import Gate
from domain.waterfall.gains import reimburse
from domain.waterfall.gather import as_it_would_fall, gather, overlapping, reach_of
from domain.waterfall.layers.margin_cover import in_default
from domain.waterfall.repayment import repay


def plan(
    books: Books,
    default: DefaultEvent,
    reach: Gate,
    first_defaulters: Collection[str] = (),
    amounts: Mapping[int, int] | None = None,
) -> Difference:
    """A default as far as `reach`, and each later one that it overlaps as far as that has gone.

    An earlier one keeps its place at whatever they share, whether or not it has yet drawn on it.
    """
    defaults = overlapping(books, default)
    place = next(at for at, each in enumerate(defaults) if each is default)
    waterfalls = [
        *(gather(books, each, Gate.CERTIFICATE, is_posted=False) for each in defaults[:place]),
        gather(books, default, reach, first_defaulters=first_defaulters, amounts=amounts),
        *(gather(books, each, reach_of(each)) for each in defaults[place + 1 :]),
    ]
    sheets = allocate(waterfalls)
    for pair in sorted(sheets[default.name].exchanges):
        quotation(books, *pair)
    return Difference(books, [(each, sheets[each.name]) for each in defaults[place:]])


def post(difference: Difference) -> None:
    """Post a difference, and then what follows from it: net sums, and recoveries."""
    books = difference.books
    difference.take_back()
    difference.pay()
    for default, sheet in difference.sheets:
        for fund in default.funds:
            if is_closed(books, default, fund):
                redetermine(books, fund)
        if sheet.facts.reach >= Gate.ATTRIBUTION:
            apply_late_cover(books, default)
        repay(books, default)


def true_up_only(
    books: Books, defaults: Sequence[DefaultEvent], fund: str, layers: Collection[str], reach: Gate
) -> None:
    """Put right some layers of one fund, and leave the rest as they are."""
    waterfalls = []
    for default in defaults:
        whole = gather(books, default, reach, redo=lambda x: x.fund == fund and x.name in layers)
        stages = [
            stage
            for stage in whole.stages
            for holdings in [(x for layer in stage.layers for x in layer.holdings)]
            if any(x.fund == fund and x.payer.name in layers for x in holdings)
        ]
        waterfalls.append(Waterfall(whole.facts, stages))
    sheets = allocate(waterfalls)
    post(Difference(books, [(each, sheets[each.name]) for each in defaults]))


def apply_what_members_raised(books: Books, defaults: Sequence[DefaultEvent], fund: str) -> None:
    """Voluntary payments, haircuts and charges meet a loss at once, if it is their turn."""
    last = ("voluntary", "loss_distribution", *LAST_RESORTS)
    sheets = as_it_would_fall(books, *defaults)

    def is_their_turn(default: DefaultEvent) -> bool:
        payments = sheets[default.name][1].payments.items()
        earlier = (x.amount for key, x in payments if key.fund == fund and key.name not in last)
        so_far = default.loss(fund) - default.uncovered(fund) - default.applied(fund, *last)
        is_certified = default.certificate_stands or not default.uncovered(fund)
        return is_certified and sum(earlier) <= so_far

    reach = Gate.CERTIFICATE if all(map(is_their_turn, defaults)) else Gate.SHUT
    true_up_only(books, defaults, fund, last, reach)


def reimburse_gain(books: Books, default: DefaultEvent, gain: Gain) -> None:
    """A gain goes to the non-defaulters at once, except for what a recovery has repaid them."""
    if not default.applied(gain.fund, *POTS) or is_closed(books, default, gain.fund):
        return
    waterfall = gather(books, default, Gate.DEFAULT_LOSS, redo=lambda _: False)
    sheet = allocate([replace(waterfall, stages=())])[default.name]
    barred = repaid(books, [default.name], gain.fund, "contributions")
    barred |= dict.fromkeys(books.fund_in(default, gain.fund).defaulters, default.loss(gain.fund))
    account = ledger.margin_cover(default.name, gain.fund, gain.account)
    if reimburse(sheet, gain, in_default(default, gain.fund, account), barred):
        post(Difference(books, [(default, sheet)]))
