"""Stages 15(a) and 15(b): the Defaulter's Margin Cover, and then its contributions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, POTS, Layer, Posting, Pot
from domain.core.money import pro_rata, round_half_up
from domain.model.default.state import Application, Loss, Source
from domain.model.exchange_rates import Quotation, price_at, quotation
from domain.model.fund.call_book import CallBook
from domain.model.fund.indemnities import DefaulterContributionSetOff
from domain.model.fund.state import DefaultFund
from domain.model.segregation import sharing_cover
from domain.waterfall.turns import divide, turns
from domain.waterfall.waterfall import Waterfall


@dataclass(frozen=True)
class Resource:
    """Something of the Defaulter's, held in one fund's currency."""

    waterfall: Waterfall
    layer: Layer
    rule: str
    fund: str
    account: str

    @property
    def currency(self) -> str:
        return self.waterfall.default.funds[self.fund]

    @property
    def left(self) -> int:
        return self.waterfall.default.balance(self.account)

    def pay(self, loss: Loss, given: int, received: int, quoted: Quotation | None = None) -> None:
        default = self.waterfall.default
        source = Source(
            fund=self.fund,
            account=self.account,
            currency=self.currency,
            amount=given,
            base=quoted.base if quoted else None,
            rate=quoted.rate if quoted else None,
        )
        target = ledger.applied(default.name, loss.fund, self.layer)
        postings = ledger.exchange(
            given, self.currency, self.account, received, default.funds[loss.fund], target
        )
        application = Application(layer=self.layer, rule=self.rule, amount=received, source=source)
        self.waterfall.meet(loss, application, self._release(loss, given, postings))

    def _release(
        self, loss: Loss, given: int, postings: tuple[Posting, ...]
    ) -> tuple[Posting, ...]:
        """Let the resource's holder post the payment. Returns what is left for the default to."""
        return postings


@dataclass(frozen=True)
class OwnContribution(Resource):
    holder: DefaultFund
    service: str
    pot: Pot

    @property
    def left(self) -> int:
        return self.holder.balance(self.account)

    def _release(
        self, loss: Loss, given: int, postings: tuple[Posting, ...]
    ) -> tuple[Posting, ...]:
        books, default = self.waterfall.books, self.waterfall.default
        book = CallBook(self.holder, books.today)
        book.repay_at_most(self.service, default.member, self.pot, self.left - given)
        event = DefaulterContributionSetOff(
            fund=self.holder.name,
            default=default.name,
            loss=loss.number,
            service=self.service,
            pot=self.pot,
            currency=self.currency,
            shares={default.member: given},
            calls=book.calls,
            postings=postings + book.postings,
            rule=self.rule,
        )
        books.emit(self.holder, event)
        return ()


def apply_margin_cover(waterfall: Waterfall) -> None:
    """A client's cover meets only that client's losses. The house's then meets any (Rule 8(d))."""
    by_account: dict[str, list[Loss]] = {}
    for loss in waterfall.default.open_losses():
        by_account.setdefault(loss.account, []).append(loss)
    house = by_account.pop(HOUSE_ACCOUNT, [])
    for account, its_own in sorted(by_account.items()):
        set_off(_margin_cover(waterfall, account), its_own)
    for account, its_own in sorted(by_account.items()):
        for other in sharing_cover(waterfall.books, waterfall.default, account)[1:]:
            set_off(_margin_cover(waterfall, other), its_own)
    house_cover = _margin_cover(waterfall, HOUSE_ACCOUNT)
    for resource in house_cover:
        _meet_in_own_fund(resource, house)
    clients = [loss for loss in waterfall.default.open_losses() if loss.account != HOUSE_ACCOUNT]
    set_off(house_cover, [*house, *clients])


def set_off_contributions(waterfall: Waterfall) -> None:
    losses = waterfall.default.open_losses()
    contributions = _contributions(waterfall) if losses else []
    # Within a fund, the contribution for the loss's own service goes first.
    for turn in turns(waterfall, losses):
        for contribution in sorted(contributions, key=lambda each: each.service != turn[0].service):
            _meet_in_own_fund(contribution, turn)
    set_off(contributions, losses)


def has_resources_for_a_loss(waterfall: Waterfall) -> bool:
    """Whether the Defaulter still has anything that could meet one of its open losses."""
    books, default = waterfall.books, waterfall.default
    in_loss = {loss.account for loss in default.open_losses()}
    accounts = {other for each in in_loss for other in sharing_cover(books, default, each)}
    if not accounts:
        return False
    cover = (r for each in accounts | {HOUSE_ACCOUNT} for r in _margin_cover(waterfall, each))
    return any(resource.left for resource in (*cover, *_contributions(waterfall)))


def set_off(resources: Sequence[Resource], losses: Sequence[Loss]) -> None:
    """Each resource serves its own fund first. What is spare then goes to the others."""
    by_fund: dict[str, list[Resource]] = {}
    for resource in resources:
        _meet_in_own_fund(resource, losses)
        by_fund.setdefault(resource.fund, []).append(resource)
    for _, spare in sorted(by_fund.items()):
        share_between_funds(spare, losses)


def _meet_in_own_fund(resource: Resource, losses: Iterable[Loss]) -> None:
    in_fund = (loss for loss in losses if loss.fund == resource.fund)
    for loss, amount in divide(resource.waterfall, resource.left, in_fund):
        resource.pay(loss, amount, amount)


def share_between_funds(spare: Sequence[Resource], losses: Sequence[Loss]) -> None:
    """Share one fund's spare resources, as one sum, pro rata to the other funds' losses."""
    # A resource whose last penny bought nothing of a conversion has a second turn.
    while any(each.left for each in spare) and (losses := [x for x in losses if x.outstanding]):
        _share_once(spare, losses)


def _share_once(spare: Sequence[Resource], losses: Sequence[Loss]) -> None:
    waterfall, currency, left = spare[0].waterfall, spare[0].currency, sum(x.left for x in spare)
    owed: dict[str, int] = {}
    for loss in losses:
        owed[loss.fund] = owed.get(loss.fund, 0) + loss.outstanding
    quoted = {x: quotation(waterfall.books, currency, waterfall.default.funds[x]) for x in owed}
    price = {fund: price_at(x, currency) for fund, x in quoted.items()}
    exact_cost = {fund: owed[fund] / price[fund] for fund in owed}
    cost = {fund: max(1, round_half_up(each)) for fund, each in exact_cost.items()}
    shares = cost if left >= sum(cost.values()) else pro_rata(left, exact_cost)
    for fund, given in sorted(shares.items()):
        # Paying the rounded cost meets the loss whole: converting back could leave a penny.
        bought = owed[fund] if given >= cost[fund] else round_half_up(given * price[fund])
        received = min(owed[fund], max(1, bought)) if given else 0
        in_fund = [loss for loss in losses if loss.fund == fund]
        taken: dict[int, int] = {}
        for place, resource in enumerate(spare):
            taken[place] = min(resource.left, given - sum(taken.values()))
        for place, part in pro_rata(received, taken).items():
            if part:
                _pay_in_order(spare[place], in_fund, taken[place], part, quoted[fund])


def _pay_in_order(
    resource: Resource, losses: Sequence[Loss], given: int, received: int, quoted: Quotation | None
) -> None:
    parts = divide(resource.waterfall, received, losses)
    costs = pro_rata(given, {place: part for place, (_, part) in enumerate(parts)})
    for place, (loss, part) in enumerate(parts):
        resource.pay(loss, costs[place], part, quoted)


def _margin_cover(waterfall: Waterfall, account: str) -> list[Resource]:
    default, rule = waterfall.default, waterfall.rulebook.rules.margin_cover
    return [
        Resource(
            waterfall, "margin_cover", rule, fund, ledger.margin_cover(default.name, fund, account)
        )
        for fund in default.funds
    ]


def _contributions(waterfall: Waterfall) -> list[OwnContribution]:
    default = waterfall.default
    return [
        OwnContribution(
            waterfall,
            layer="defaulter_contribution",
            rule=waterfall.rulebook.rules.defaulter_contribution,
            fund=fund,
            account=ledger.contribution(fund, service, default.member, pot),
            holder=waterfall.fund(fund),
            service=service,
            pot=pot,
        )
        for pot in POTS
        for service, fund in default.services.items()
    ]
