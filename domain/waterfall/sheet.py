"""The sheet on which one default is worked out: what is left to meet, and who has paid what."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from domain.core.errors import Inconsistent
from domain.core.ledger import POTS, parts_of, path
from domain.core.money import share_within
from domain.core.quotation import Quotation
from domain.core.tallies import plus
from domain.model.default.payments import Payer, Payment, PaymentKey, Working, key_of, paid_by
from domain.model.default.state import Application, Gain, Loss, Source
from domain.waterfall.facts import Facts, Holding

# The edition that closed the fund, if any, the stock's name, and the price of the currency in
# which a default counts it, where its fund has since changed to another.
StockKey = tuple[int | None, str, Fraction | int]
Parts = Sequence[tuple[Loss, int]]


@dataclass
class Stocks:
    """Money that several defaults draw on, as the earlier ones have left it."""

    left: Counter[StockKey] = field(default_factory=Counter)
    # How much more the earlier ones take than they have taken so far.
    worn: Counter[StockKey] = field(default_factory=Counter)
    # What they have left under each ceiling.
    headroom: Counter[str] = field(default_factory=Counter)

    def take(self, key: StockKey, holding: Holding, amount: int) -> None:
        self.left[key] -= amount
        if holding.ceiling:
            self.headroom[holding.ceiling] -= amount


def stock_key(facts: Facts, holding: Holding) -> StockKey:
    if now := facts.moved_to.get(holding.service):
        fund, service, price = now
        return None, path("fund", fund, service, *parts_of(str(holding.stock))[3:]), price
    return facts.closed_by.get(holding.fund), str(holding.stock), 1


class Sheet:
    def __init__(self, facts: Facts, stocks: Stocks) -> None:
        self.facts, self._stocks = facts, stocks
        self.open = dict(facts.amounts)
        self.payments: dict[PaymentKey, Payment] = {}
        # For each loss, the payments that have met it, by their places in `payments`.
        self._places: dict[PaymentKey, int] = {}
        self._meeting: dict[int, dict[int, Payment]] = defaultdict(dict)
        self.taken: Counter[Payer] = paid_by(facts.kept)
        for place, (key, kept) in enumerate(facts.kept.items()):
            payment = self.payments[key] = kept.copy()
            self._places[key] = place
            for number, part in payment.parts.items():
                self.open[number] -= part
                self._meeting[number][place] = payment
        # Gains that are kept back for the members: each with its cover, by payer, and by fund.
        self.gains: dict[Gain, Holding] = {}
        self.reimbursed: set[Gain] = set()
        self.withheld: Counter[Payer] = Counter()
        self.withheld_in: Counter[str] = Counter()
        # By pool and fund: what is left of a fund's part, while several funds are at one pool.
        self.allowances: dict[tuple[str, str], int] = {}
        # Losses that wait for a call, which no later tier may meet.
        self.waiting: set[int] = set()
        # The funds whose tiers of contributions are past, so that what replenished them may pay.
        self.exhausted: set[str] = set()
        # The portfolios that have been through their annex's order.
        self.auctioned: set[str] = set()
        # The currencies that had to be exchanged, whether or not they had a rate.
        self.exchanges: set[tuple[str, str]] = set()

    def withhold(self, gain: Gain, cover: Holding) -> None:
        self.gains[gain] = cover
        self.withheld[cover.payer] += gain.amount
        self.withheld_in[gain.fund] += gain.amount

    def open_losses(self, losses: Iterable[Loss] | None = None) -> list[Loss]:
        among = self.facts.losses if losses is None else losses
        return [x for x in among if self.open[x.number] and x.number not in self.waiting]

    def owed(self, losses: Iterable[Loss]) -> int:
        return sum(self.open[loss.number] for loss in losses)

    def uncovered(self, fund: str) -> int:
        return self.owed(loss for loss in self.facts.losses if loss.fund == fund)

    def in_stock(self, holding: Holding) -> int:
        return self._stocks.left[stock_key(self.facts, holding)] - self.taken.get(holding.payer, 0)

    def unit(self, fund: str) -> int:
        return self.facts.units.get(self.facts.funds[fund], 1)

    def headroom(self, holding: Holding) -> int:
        """What is left under its ceiling, which its member's other pot may share."""
        pots = POTS if holding.shares_ceiling else [holding.layer]
        taken = sum(self.taken[holding.payer._replace(name=pot)] for pot in pots)
        return max(0, self._stocks.headroom[str(holding.ceiling)] - taken)

    def room(self, holding: Holding) -> int | None:
        """How much more its limit allows, if it has one."""
        limit = holding.limit
        if limit and holding.replenished and holding.fund not in self.exhausted:
            limit -= holding.replenished
        if holding.fell_due is not None and not self._awaits_gain(holding):
            limit = holding.fell_due if limit is None else min(limit, holding.fell_due)
        if holding.gate > self.facts.reach:
            paid = self.facts.paid.get(holding.payer, 0)
            limit = paid if limit is None else min(limit, paid)
        room = None if limit is None else limit - self.taken.get(holding.payer, 0)
        if holding.ceiling:
            return self.headroom(holding) if room is None else min(room, self.headroom(holding))
        return room

    def _awaits_gain(self, holding: Holding) -> bool:
        """What fell due from a later Defaulter is net of the gains that came before its notice."""
        gains = (gain for gain in self.gains if gain.fund == holding.fund)
        return bool(holding.fell_due) and any(holding.member not in x.defaulters for x in gains)

    def available(self, holding: Holding, awaited: int = 0) -> int:
        """What it can still pay, counting `awaited` as if that had come in."""
        room = self.room(holding)
        if holding.stock:
            in_stock = self.in_stock(holding) + awaited
            room = in_stock if room is None else min(room, in_stock)
        if holding.pool and room is not None:
            room = min(room, self.allowances.get((holding.pool, holding.fund), room))
        if room is None:
            raise Inconsistent(f"{holding.layer} has neither a limit nor any money")
        return max(0, room - self.withheld.get(holding.payer, 0))

    def weight(self, holding: Holding, awaited: int) -> int:
        """What it shares by: all that it stands to lose, less what earlier losses have taken."""
        if holding.member is None:
            return self.available(holding, awaited)
        if holding.is_uncapped:
            return holding.weight or 0
        worn = max(0, holding.worn + self._stocks.worn[stock_key(self.facts, holding)])
        taken = self.taken[holding.payer]
        if holding.weight is None:
            left = max(self.in_stock(holding) + awaited, holding.least_weight - worn - taken)
            left = left if holding.limit is None else min(left, holding.limit - taken)
        else:
            left = holding.weight - worn - taken
        return max(0, min(left, self.headroom(holding)) if holding.ceiling else left)

    def rate(self, one: str, other: str) -> Quotation | None:
        pair = min(one, other), max(one, other)
        self.exchanges.add(pair)
        return self.facts.rates.get(pair)

    def turns(self, losses: Iterable[Loss]) -> list[list[Loss]]:
        """One at a time, except that Auction Losses that share by risk all go with their first."""
        grouped: dict[int | str, list[Loss]] = {}
        for loss in self.open_losses(losses):
            by_risk = loss.is_auctioned and loss.fund in self.facts.risks
            grouped.setdefault(loss.fund if by_risk else loss.number, []).append(loss)
        return list(grouped.values())

    def divide(self, amount: int, losses: Iterable[Loss]) -> Parts:
        """What each of one fund's losses gets of `amount`. One that gets nothing is left out."""
        parts: list[tuple[Loss, int]] = []
        for turn in self.turns(losses) if amount else ():
            its = self._by_risk(amount, turn) if turn[1:] else self.in_order(amount, turn)
            parts += its
            if not (amount := amount - sum(part for _, part in its)):
                break
        return parts

    def in_order(self, amount: int, losses: Iterable[Loss]) -> Parts:
        parts = []
        for loss in losses:
            if (part := min(amount, self.open[loss.number])) > 0:
                parts.append((loss, part))
                amount -= part
        return parts

    def _by_risk(self, amount: int, losses: Sequence[Loss]) -> Parts:
        """Unless every portfolio's risk is known, the resources follow the losses."""
        portfolios = by_portfolio(losses)
        owed = {name: self.owed(its) for name, its in portfolios.items()}
        risks = {name: self.facts.risks[losses[0].fund][name] for name in portfolios}
        weights = risks if all(risks.values()) else None
        shares = share_within(amount, owed, weights, self.unit(losses[0].fund))
        return [x for name, share in shares.items() for x in self.in_order(share, portfolios[name])]

    def pay(
        self,
        holding: Holding,
        rule: str | None,
        loss: Loss,
        amount: int,
        given: int | None = None,
        rate: Quotation | None = None,
    ) -> None:
        """Meet `amount` of a loss. If the holding is in another currency, that costs it `given`."""
        given = amount if given is None else given
        source = None
        if holding.account:
            source = Source(
                fund=holding.fund,
                account=holding.account,
                currency=holding.currency,
                amount=given,
                base=rate.base if rate else None,
                rate=rate.rate if rate else None,
            )
        paid = Application(
            layer=holding.layer, pool=holding.pool, rule=rule, amount=amount, source=source
        )
        self._add(key_of(loss, paid), loss, paid)
        self.taken[holding.payer] += given
        if (place := (str(holding.pool), holding.fund)) in self.allowances:
            self.allowances[place] -= given
        self._meet(loss, amount)

    def share(
        self,
        holdings: Mapping[str, Holding],
        rule: str | None,
        losses: Sequence[Loss],
        shares: Mapping[str, int],
        weights: Mapping[str, int],
        aip_amounts: Mapping[str, int] | None = None,
        *,
        left_to_others: int = 0,
        counts_calls: bool = False,
    ) -> None:
        """Meet a run of like losses, in order, with the members' shares of one pot."""
        if not (total := sum(shares.values())):
            return
        pot = holdings[next(iter(shares))]
        like = Application(layer=pot.layer, rule=rule, amount=total, service=pot.service)
        payment = self._payment(key := key_of(losses[0], like))
        if payment.working is None:
            in_tier = {"left_to_others": left_to_others, "counts_calls": counts_calls}
            payment.working = self._working(losses, shares).model_copy(update=in_tier)
            payment.weights, payment.aip_amounts = dict(weights), dict(aip_amounts or {})
        else:
            more = {"runs": payment.working.runs + 1, "shares": plus(payment.shares, shares)}
            payment.working = payment.working.model_copy(update=more)
        payment.shares = plus(payment.shares, shares)
        for member, share in shares.items():
            self.taken[holdings[member].payer] += share
        for loss, part in self.in_order(total, losses):
            self._add(key, loss, like.model_copy(update={"amount": part}))
            self._meet(loss, part)
            total -= part
        if total:
            raise Inconsistent(f"the members' shares pass the losses of {self.facts.default}")

    def _payment(self, key: PaymentKey) -> Payment:
        if key not in self.payments:
            self.payments[key], self._places[key] = Payment(), len(self._places)
        return self.payments[key]

    def _add(self, key: PaymentKey, loss: Loss, paid: Application) -> None:
        payment = self._payment(key)
        payment.add(loss.number, paid)
        self._meeting[loss.number][self._places[key]] = payment

    def _meet(self, loss: Loss, amount: int) -> None:
        if not 0 < amount <= self.open[loss.number]:
            raise Inconsistent(f"a payment does not fit loss {loss.number} of {self.facts.default}")
        self.open[loss.number] -= amount

    def _working(self, losses: Sequence[Loss], shares: Mapping[str, int]) -> Working:
        numbers = {loss.number for loss in losses}
        unit = self.unit(losses[0].fund)
        meeting = {place: x for number in numbers for place, x in self._meeting[number].items()}
        before = (meeting[place].towards(numbers, unit) for place in sorted(meeting))
        return Working(
            first_loss=min(numbers),
            losses=len(numbers),
            lost=sum(self.facts.amounts[number] for number in numbers),
            met_before=Working.condensed(filter(None, before)),
            shares=dict(shares),
        )


def by_portfolio(losses: Iterable[Loss]) -> dict[str, list[Loss]]:
    portfolios: dict[str, list[Loss]] = {}
    for loss in losses:
        portfolios.setdefault(str(loss.portfolio), []).append(loss)
    return portfolios
