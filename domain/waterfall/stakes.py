"""What each party has lost to a default in a fund, in the order in which recoveries repay it."""

from collections.abc import Mapping
from fractions import Fraction

from domain.core.ledger import POTS
from domain.core.money import round_half_up, share_within
from domain.core.tallies import minus, plus, positive
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.payments import Payment, PaymentKey, payments_of
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution, Period
from domain.model.house_layers import Pool
from domain.model.voluntary import volunteered
from domain.rulebook.recoveries import Order, Stake
from domain.rulebook.tiers import TierRules, tiers_of
from domain.waterfall.gather import as_it_would_fall
from domain.waterfall.layers.distribution import distribution_held
from domain.waterfall.recoveries import NOT_MEMBERS, Ranking, Stakes

# For a fund whose edition gives no order of its own.
_MEMBERS_FIRST: Order = (("loss_distribution",), ("voluntary",), ("contributions",))

_NEVER_KEPT: tuple[Stake, ...] = ("closure", "voluntary")

Payments = Mapping[PaymentKey, Payment]


def order_of(books: Books, default: DefaultEvent, fund: str) -> tuple[Order, str]:
    rulebook = books.rulebook_of(default)
    rules = rulebook.recoveries.get(fund)
    if rules is None:
        return _MEMBERS_FIRST, rulebook.rules.indemnity
    invoked = books.peek(LossDistribution, fund).period(default.name)
    cited = rules.after_distribution if invoked and rules.after_distribution else rules.order
    return cited.value, cited.rule


def stakes_in_order(books: Books, default: DefaultEvent, fund: str) -> Ranking:
    rulebook, (order, _) = books.rulebook_of(default), order_of(books, default, fund)
    payments = {key: each for key, each in payments_of(default).items() if key.fund == fund}
    lost = _stakes(books, default, fund, payments)
    tiers: list[Stakes] = [{stake: lost[stake] for stake in tier} for tier in order]
    last: list[Stakes] = []
    if any("capped_amount" in tier for tier in order):
        # R9(e) of 2013 ranks stages (a) to (g), so what the house bore after them waits.
        tail = plus({"house": default.applied(fund, "clearing_house")})
        ranked = minus(lost["capped_amount"], tail)
        tiers = [x | {"capped_amount": ranked} if "capped_amount" in x else x for x in tiers]
        last = [{"capped_amount": tail}]
    if rulebook.fund(fund).waterfall and fund not in rulebook.recoveries:
        standing = books.peek_fund_in(default, fund).standing(default.member, default.name)
        tiers, last = _in_reverse(books, tiers_of(rulebook, fund, standing), payments, lost)
    elif order[1:] and ("contributions",) in order and default.insurance_failed.get(fund):
        # What the insurer's failure added is stage 15(g), which is repaid ahead of 15(f) and 15(e).
        sheet = as_it_would_fall(books, default, unfailing=True)[default.name][1]
        insured = plus(*(x.shares for key, x in sheet.payments.items() if key.fund == fund))
        added = positive(minus(lost["contributions"], insured))
        place = order.index(("contributions",))
        tiers[place] = {"contributions": minus(lost["contributions"], added)}
        tiers.insert(place - (order[place - 1] == ("insurance",)), {"contributions": added})
    # The house keeps nothing while a member is out of pocket.
    unranked = (x for x in _NEVER_KEPT if not any(x in tier for tier in tiers))
    last[:0] = [{stake: lost[stake]} for stake in unranked]
    return Ranking(tiers, last)


def _in_reverse(
    books: Books, rules: list[TierRules], payments: Payments, lost: Stakes
) -> tuple[list[Stakes], list[Stakes]]:
    """A rulebook's own tiers, from the last: the members' part of each, and then the others'."""
    members: list[Stakes] = []
    others: list[Stakes] = []
    left = dict(payments)
    for tier in reversed(rules):
        its: Stakes = {}
        for source in tier.sources:
            name, rule = source.pool or source.pot or source.layer, source.rule or tier.rule
            for key in [x for x in left if x.name == name]:
                if not source.pot or (key.service, key.rule) == (source.service, rule):
                    stake, parties = _whose(books, key, left.pop(key), lost)
                    its[stake] = plus(its.get(stake, {}), parties)
            for stake in ("voluntary", "loss_distribution", "closure"):
                if name == stake:
                    its[stake] = lost[stake]
        members.append({stake: x for stake, x in its.items() if stake not in NOT_MEMBERS})
        others.append({stake: x for stake, x in its.items() if stake in NOT_MEMBERS})
    # What is left was borne under an annex's own paragraphs.
    auctioned = plus(*(payment.shares for payment in left.values()))
    return [*members, {"contributions": auctioned}], others


def _whose(
    books: Books, key: PaymentKey, payment: Payment, lost: Stakes
) -> tuple[Stake, dict[str, int]]:
    if key.name in POTS:
        return "contributions", payment.shares
    if key.name == "insurance":
        return "insurance", lost["insurance"]
    if key.name in ("voluntary", "loss_distribution", "closure"):
        return "contributions", {}
    return "capped_amount", {books.peek(Pool, key.name).owner: payment.amount}


def _stakes(books: Books, default: DefaultEvent, fund: str, payments: Payments) -> Stakes:
    voluntary = volunteered(books, default, fund)
    closure = books.peek(ServiceClosure, fund)
    unit = books.unit(default.funds[fund])
    pools = books.rulebook_of(default).fund(fund).pools
    lost: Stakes = {
        "capped_amount": plus(
            {"house": default.applied(fund, "capped_amount", "clearing_house")},
            *({books.peek(Pool, pool).owner: default.applied(fund, pool)} for pool in pools),
        ),
        "insurance": plus({"insurer": default.applied(fund, "insurance")}),
        "contributions": plus(*(payment.shares for payment in payments.values())),
        "voluntary": _part_of(voluntary.payments.paid, voluntary.used, default.name, unit),
        "loss_distribution": {},
        "closure": {},
    }
    if default.name in closure.defaults:
        used = {x: books.peek(DefaultEvent, x).applied(fund, "closure") for x in closure.defaults}
        used = share_within(sum(closure.borne.values()), dict.fromkeys(used, 10**30), used, unit)
        lost["closure"] = _part_of(closure.borne, used, default.name, unit)
    if period := books.peek(LossDistribution, fund).period(default.name):
        layer = "loss_distribution"
        used = {x: books.peek(DefaultEvent, x).applied(fund, layer) for x in period.defaults}
        if not is_settled(books, period, fund):
            # The rules repay the net amount paid, and a loss may yet need what is held.
            used[period.defaults[0]] += distribution_held(books, period, fund)
        kept = _not_repaid_at_closure(closure, lost["closure"], unit)
        lost["closure"] = minus(lost["closure"], kept)
        lost["loss_distribution"] = plus(_part_of(period.paid, used, default.name, unit), kept)
    return lost


def _part_of(
    paid: Mapping[str, int], used: Mapping[str, int], default: str, unit: int
) -> dict[str, int]:
    """The members' parts in what one default used of a sum that several defaults share."""
    left = positive(paid)
    for name, amount in used.items():
        shares = share_within(amount, left, unit=unit)
        if name == default:
            return shares
        left = minus(left, shares)
    return {}


def is_settled(books: Books, period: Period, fund: str) -> bool:
    """Whether no loss can still need what a loss distribution holds."""
    defaults = (books.peek(DefaultEvent, name) for name in period.defaults)
    return all(
        books.peek_fund_in(each, fund).default(each.name).completed_on and not each.uncovered(fund)
        for each in defaults
    )


def _not_repaid_at_closure(
    closure: ServiceClosure, cuts: Mapping[str, int], unit: int
) -> dict[str, int]:
    """A closure repays haircuts as part of a claim, so it cuts them when it cuts the claim."""
    return {
        member: round_half_up(Fraction(cuts[member] * min(haircut, claim), claim), unit)
        for member, haircut in closure.distribution_repaid.items()
        if member in cuts and (claim := closure.weights.get(member))
    }
