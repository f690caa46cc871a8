"""Gains haircuts and Loss Distribution Charges (F9, CS4, R10, E10)."""

from fractions import Fraction

from domain.core.money import round_half_up
from domain.core.tallies import tally
from domain.model.distribution.days import (
    Adjustment,
    ChargesLevied,
    ChargesPaid,
    GainsHaircut,
    UncoveredLossDetermined,
)
from domain.model.distribution.events import (
    DistributionReturned,
    LiquidityReturned,
    LossDistributionStarted,
)
from domain.record import Record
from projections.explanations.context import Context, Reasoning, Step, cite, sum_of, tell
from projections.explanations.lazy import each_of, naming
from projections.explanations.shares import proportion


def _period(context: Context) -> Step | None:
    started = context.last(LossDistributionStarted, **_heading(context))
    limit = started.data.limits.get(context.member) if started else None
    return cite(started, "The loss distribution began, with its limit at", limit)


def _heading(context: Context) -> dict[str, str]:
    return {"default": context.record.data.default, "fund": context.record.data.fund}


def _uncovered(context: Context, *, with_terms: bool) -> Step | None:
    record = context.last(UncoveredLossDetermined, **_heading(context))
    if record is None:
        return None
    terms = record.data.terms
    steps = [
        Step(says, amount)
        for says, amount in (
            ("The loss: what has been paid out, or is on the books", terms.paid_out),
            ("The cost of the auctions' transfers", terms.transfer_cost),
            ("Exchange Losses", terms.exchange_loss),
            ("Less the Total Available Resources", -terms.resources),
            ("Less what has already been distributed", -terms.distributed),
        )
        if amount and with_terms
    ]
    says = f"The uncovered loss on {record.data.day}"
    return Step(says, record.data.amount, record.data.rule, sum_of(steps), record.position, steps)


@tell.register
def _haircut(event: GainsHaircut, context: Context) -> Reasoning:
    gainers = (x.member for x in each_of(event, "adjustments") if x.cumulative_gains > 0)
    open_total = context.may_total(gainers)
    with_terms = context.may_total(x.member for x in each_of(event, "adjustments"))
    earlier = tally(
        (each.account, each.amount)
        for record in context.earlier(GainsHaircut, **_heading(context))
        for each in _own(record.data, context.member)
    )
    done = "Its gains were haircut" if context.amount > 0 else "Earlier haircuts were refunded"
    return f"{done} for {event.day}", [
        _period(context),
        _uncovered(context, with_terms=with_terms),
        Step("All the Cash Gainers' gains", event.cash_gains) if open_total else None,
        *(
            _account(event, each, earlier.get(each.account, 0), open_total=open_total)
            for each in _own(event, context.member)
            if each.amount
        ),
    ]


def _own(event: GainsHaircut, member: str) -> list[Adjustment]:
    return [each for each in naming(event, "adjustments", member) if each.member == member]


def _account(event: GainsHaircut, own: Adjustment, earlier: int, *, open_total: bool) -> Step:
    gains = max(0, own.cumulative_gains)
    shared = min(event.uncovered_loss, event.cash_gains)
    exact = Fraction(shared * gains, event.cash_gains or 1)
    in_all = own.amount + earlier
    before = "Less its earlier haircuts"
    if abs(in_all - exact) >= 1:
        in_all, before = round_half_up(exact), f"{before} that have not been paid back"
    due = Step("Its haircut to date", in_all)
    if gains and open_total:
        due = proportion(due.says, in_all, shared, gains, event.cash_gains)
    parts = [due, Step(before, own.amount - in_all)] if own.amount != in_all else [due]
    steps = [Step("Its gains since the default, before any haircut", own.cumulative_gains), *parts]
    return Step(f"Its {own.account} account", own.amount, working=sum_of(parts), steps=steps)


@tell.register
def _levied(event: ChargesLevied, context: Context) -> Reasoning:
    return f"It was charged for {event.day}", _charge(event, context)


def _charge(event: ChargesLevied, context: Context) -> list[Step | None]:
    own, total = event.contributions[context.member], sum(event.contributions.values())
    open_total = context.may_total(event.contributions)
    steps = [
        _period(context),
        _uncovered(context, with_terms=True),
        Step("Its contribution as determined", own),
        Step("All the non-defaulters' contributions", total) if open_total else None,
    ]
    for says, amount, shares in (
        ("Its charge", event.uncovered_loss, event.charges),
        ("Its liquidity amount", sum(event.liquidity.values()), event.liquidity),
    ):
        if share := shares.get(context.member):
            worked = proportion(says, share, amount, own, total)
            steps.append(worked if open_total else Step(says, share))
    return steps


@tell.register
def _paid(event: ChargesPaid, context: Context) -> Reasoning:
    levies = [
        Step(
            f"Charged for {record.data.day}",
            record.data.charges[context.member],
            record.data.rule,
            position=record.position,
            steps=list(filter(None, _charge(record.data, context.at(record)))),
        )
        for record in _since_last_clear(context)
    ]
    paid = (
        "liquidity amounts" if context.figure.name == "liquidity" else "Loss Distribution Charges"
    )
    return f"It paid {paid}", levies if context.figure.name == "haircuts" else []


def _since_last_clear(context: Context) -> list[Record[ChargesLevied]]:
    """The member's charges that earlier payments had not met, oldest first."""
    heading, member = _heading(context), context.member
    met = sum(x.data.charges.get(member, 0) for x in context.earlier(ChargesPaid, **heading))
    met += sum(
        x.data.withdrawn.get(member, 0) for x in context.earlier(DistributionReturned, **heading)
    )
    open_charges = []
    for record in context.earlier(ChargesLevied, **heading):
        met -= (charge := record.data.charges.get(member, 0))
        if charge and met < 0:
            open_charges.append(record)
    return open_charges


@tell.register
def _returned(event: DistributionReturned, context: Context) -> Reasoning:
    if context.figure.name == "charges":
        return "Charges that it had not paid were withdrawn", []
    return "Haircuts or charges were given back to it", []


@tell.register
def _liquidity(event: LiquidityReturned, context: Context) -> Reasoning:
    if context.figure.name == "liquidity":
        return "Liquidity amounts that it had not paid were withdrawn", []
    return "Its part of the unspent liquidity amounts now counts as its contribution", [
        Step("Spent on settlement, from all the members' liquidity amounts", event.spent),
        Step("Credited to it", event.credited.get(context.member, 0)),
        Step("Paid back to it", event.returned.get(context.member, 0)),
    ]
