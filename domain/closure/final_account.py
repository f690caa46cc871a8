"""A closing fund's final account, which gives each member one net sum."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from pydantic import Field

from domain.closure.liquidity import bring_in_liquidity
from domain.closure.voluntary import release_unused
from domain.contributions.setting import set_contribution
from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import LAST_RESORTS, POTS, Posting
from domain.core.money import readable, share_within
from domain.core.tallies import minus, plus, positive
from domain.core.values import Amount, Frozen, Id, SignedAmount, is_set
from domain.distribution.charges import pay_charges
from domain.distribution.process import Process, contributions, has_left
from domain.distribution.voting import call_roll
from domain.model.books import Books
from domain.model.closure import FinalAccountTaken, NetSum, net_sum, share_shortfall
from domain.model.default.state import DefaultEvent
from domain.model.default_period import default_period
from domain.model.distribution.state import LossDistribution, pool
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import CallsBroughtIntoAccount, ContributionsBroughtIntoAccount
from domain.model.fund.run_off import retired_fund
from domain.model.fund.state import DefaultFund
from domain.model.voluntary import volunteered
from domain.rulebook.closure import ClosureRules
from domain.waterfall.facts import Gate
from domain.waterfall.gates import attribute
from domain.waterfall.refunds import give_back
from domain.waterfall.true_up import true_up_only


class ClosingAccount(Frozen):
    member: Id
    close_out: SignedAmount = Field(
        0, description="All that is due on its contracts. Positive if the clearing house owes it."
    )
    cash_margin: Amount = Field(0, description="Its initial margin that is held in cash")
    margin_at_default: Amount | None = Field(
        None, description="All its initial and additional margin, where that is its cap"
    )


@dataclass
class Closing:
    """The steps of a final account. Each gathers sums into the members' `net_sum` accounts."""

    books: Books
    fund: DefaultFund
    rules: ClosureRules
    default: str
    accounts: tuple[ClosingAccount, ...]
    assets: int | None
    co_operating: tuple[str, ...]
    unpaid: dict[str, int] = field(default_factory=dict)
    distribution_repaid: dict[str, int] = field(default_factory=dict)
    contributions: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.rule = self.rules.method.rule
        self.account_of = partial(net_sum, self.fund.name)
        self.close_out = {each.member: each.close_out for each in self.accounts}
        self._find_losses()

    def _find_losses(self) -> None:
        distribution = self.books.get(LossDistribution, self.fund.name)
        in_loss = {
            name
            for name in self.fund.defaults
            if name == self.default or self.books.default(name).uncovered(self.fund.name)
        }
        repaid = set(in_loss)
        if is_set(self.rules.repays_distribution):
            its = default_period(self.books, self.fund, self.default)
            # F11(b) returns one Default Period's haircuts, and E12(c) names no such limit.
            repaid = its if self._returns_one_period() else repaid | its
        periods = [each for each in distribution.periods if repaid.intersection(each.defaults)]
        in_loss.update(*(period.defaults for period in periods))
        self.processes = [Process(self.books, self.fund, period) for period in periods]
        self.defaults: list[DefaultEvent] = [
            self.books.default(name) for name in self.fund.defaults if name in in_loss
        ]
        # The part of the uncovered loss that is not owed to members through their accounts.
        self.owed_elsewhere = self._uncovered() - sum(self.close_out.values())

    def _returns_one_period(self) -> bool:
        """A fund that a later edition has retired has no Default Periods to tell apart."""
        name, rulebook = self.fund.name, self.books.rulebook_of(self.books.default(self.default))
        rules = rulebook.loss_distribution.get(name)
        is_haircut = rules is not None and rules.method.value == "gains_haircut"
        return is_haircut and name in self.books.rulebook.sizing

    def _uncovered(self) -> int:
        return sum(default.uncovered(self.fund.name) for default in self.defaults)

    def require_loss_recorded(self) -> None:
        """A matched book nets to the Defaulter's unmet loss, so any more is a loss not recorded."""
        if self.owed_elsewhere < 0:
            raise Refusal(
                "loss_not_recorded",
                f"the accounts owe members {readable(-self.owed_elsewhere)} more than the loss "
                f"that is uncovered in {self.fund.name}; give record_loss for it, and certify it, "
                "first",
                self.rule,
            )

    def apply_what_is_held(self) -> None:
        """So that the account is the same whether or not the losses had been attributed."""
        for default in self.defaults:
            attribute(self.books, default)
        self._find_losses()
        self.owed_elsewhere = max(0, self.owed_elsewhere)

    def bring_in_calls(self) -> None:
        """F11(b): what a member has yet to pay in, or is owed outright, is set off in its account.

        A promise to repay a contribution lapses, as the contribution itself is brought in.
        """
        fund, defaulters = self.fund, self.fund.defaulters
        book = CallBook(fund, self.books.today)
        postings: list[Posting] = []
        for members in fund.services.values():
            for member in sorted(set(members) - defaulters):
                for call in members[member].calls.values():
                    if call.outright:
                        book.settle(call, call.outstanding)
                        target = ledger.outside(fund.currency, "member", member)
                    else:
                        book.withdraw(call, call.outstanding)
                        target = ledger.contribution(fund.name, call.service, member, call.pot)
                    if call.outright or call.outstanding > 0:
                        self.unpaid = plus(self.unpaid, {member: call.outstanding})
                        postings += self._move(call.outstanding, self.account_of(member), target)
        if book.calls:
            event = CallsBroughtIntoAccount(
                fund=fund.name,
                currency=fund.currency,
                charged=self.unpaid,
                calls=book.calls,
                postings=(*book.postings, *postings),
                rule=self.rule,
            )
            self.books.emit(fund, event)

    def bring_in_distribution(self) -> None:
        """Haircuts and charges are repaid through the account, or else unpaid ones are set off."""
        repays, defaulters = self.rules.repays_distribution, self.fund.defaulters
        for process in self.processes:
            period = process.period
            if repays and repays.value:
                net = positive(minus(period.paid, process.reimbursed))
                amounts = {member: x for member, x in net.items() if member not in defaulters}
                fund, currency = self.fund.name, self.fund.currency
                give_back(
                    self.books,
                    period,
                    fund,
                    currency,
                    amounts,
                    repays.rule,
                    self.account_of,
                    withdraw=True,
                )
                self.distribution_repaid = plus(self.distribution_repaid, amounts)
                liquidity = bring_in_liquidity(process, repays.rule)
                self.distribution_repaid = plus(self.distribution_repaid, liquidity)
            elif owed := {
                member: x for member, x in period.owed.items() if member not in defaulters
            }:
                pay_charges(process, owed, {}, self.account_of)
                self.unpaid = plus(self.unpaid, owed)

    def apply_what_is_left(self) -> None:
        for default in self.defaults:
            attribute(self.books, default)
        for default in self.defaults:
            if (its := volunteered(self.books, default, self.fund.name)).held:
                release_unused(self.books, its, self.rule)

    def bring_in_contributions(self) -> None:
        fund, defaulters = self.fund, self.fund.defaulters
        postings: list[Posting] = []
        for service, members in fund.services.items():
            for member in sorted(set(members) - defaulters):
                for pot in POTS:
                    account = ledger.contribution(fund.name, service, member, pot)
                    postings += self._move(fund.balance(account), account, self.account_of(member))
                    self.contributions = plus(self.contributions, {member: fund.balance(account)})
        if postings:
            event = ContributionsBroughtIntoAccount(
                fund=fund.name,
                currency=fund.currency,
                amounts=self.contributions,
                postings=tuple(postings),
                rule=self.rule,
            )
            self.books.emit(fund, event)

    def end_contributions(self) -> None:
        """A closed fund has no size, and its members have nothing to maintain."""
        if retired_fund(self.books, self.books.default(self.default), self.fund.name):
            return
        fund, defaulters = self.fund, self.fund.defaulters
        for service, members in fund.services.items():
            for member in sorted(set(members) - defaulters):
                if members[member].determined:
                    set_contribution(
                        self.books, fund, service, member, 0, rule=self.rule, fund_amount=0
                    )

    def share_the_shortfall(self) -> FinalAccountTaken:
        method = self.rules.method.value
        balances = minus(plus(self.close_out, self.distribution_repaid), self.unpaid)
        # What members owe beyond what they are owed is cash with which to meet the loss.
        owed_in = max(0, -sum(self.close_out.values()))
        lacking = self._uncovered()
        shortfall = max(
            0, lacking - (self.owed_elsewhere if method == "reduce_claims" else owed_in)
        )
        weights, limits = self._basis(balances)
        unit = self.books.unit(self.fund.currency)
        borne = share_shortfall(shortfall, weights, limits, unit)

        cash_margin = {each.member: each.cash_margin for each in self.accounts}
        collateral = plus(cash_margin, self.contributions)
        repayable = collateral
        if self.assets is not None:
            whole = {name: collateral[name] for name in self.co_operating if name in collateral}
            left = max(0, self.assets - sum(whole.values()))
            repayable = whole | share_within(
                left, minus(collateral, whole), unit=self.books.unit(self.fund.currency)
            )
        sums = {
            member: NetSum(
                close_out=self.close_out.get(member, 0),
                distribution_repaid=self.distribution_repaid.get(member, 0),
                unpaid_calls=self.unpaid.get(member, 0),
                share_of_shortfall=borne.get(member, 0),
                cash_margin=cash_margin.get(member, 0),
                contributions=self.contributions.get(member, 0),
                collateral_lost=collateral.get(member, 0) - repayable.get(member, 0),
            )
            for member in sorted(
                {*self.close_out, *self.distribution_repaid, *self.unpaid, *borne, *collateral}
            )
        }
        from_owed_in = min(owed_in, lacking - sum(borne.values()))
        spared, rest = {}, max(0, lacking - shortfall - from_owed_in)
        for default in reversed(self.defaults) if method == "reduce_claims" else ():
            spared[default.name] = min(rest, default.uncovered(self.fund.name))
            rest -= spared[default.name]
        market = ledger.outside(self.fund.currency, "market")
        return FinalAccountTaken(
            default=self.default,
            fund=self.fund.name,
            currency=self.fund.currency,
            day=self.books.today,
            method=method,
            defaults=tuple(default.name for default in self.defaults),
            shortfall=shortfall,
            weights=weights,
            limits=limits,
            accounts=sums,
            net_sums={member: each.amount for member, each in sums.items()},
            spared=plus(spared),
            co_operating=self.co_operating,
            postings=(
                *(x for member, each in sums.items() for x in self._postings(member, each)),
                *self._move(from_owed_in, market, self._pool),
            ),
            rule=self.rule,
        )

    def _basis(self, balances: Mapping[str, int]) -> tuple[dict[str, int], dict[str, int] | None]:
        """What the shortfall is shared by, and the most that each member can bear."""
        match self.rules.method.value:
            case "reduce_claims":
                claims = {name: x for name, x in balances.items() if name not in self.co_operating}
                return positive(claims), positive(claims)
            case "by_contribution":
                roll = call_roll(self.fund, self.fund.default(self.default), self.books.today)
                return positive(roll.weights), None
            case "by_margin":
                given = {x.member: x.margin_at_default for x in self.accounts}
                for member in contributions(self.fund, self.default):
                    if has_left(self.fund, member, self.books.today):
                        given.pop(member, None)
                    elif given.get(member) is None:
                        message = f"give the `margin_at_default` of {member}, which is its cap"
                        raise Refusal("margin_required", message, self.rule)
                caps = {member: margin for member, margin in given.items() if margin}
                return caps, caps

    def meet_losses(self) -> None:
        true_up_only(self.books, self.defaults, self.fund.name, LAST_RESORTS, Gate.CERTIFICATE)

    @property
    def _pool(self) -> str:
        return pool(self.default, self.fund.name, "closure")

    def _postings(self, member: str, its: NetSum) -> tuple[Posting, ...]:
        outside, account = partial(ledger.outside, self.fund.currency), self.account_of(member)
        return (
            *self._move(its.close_out, outside("market"), account),
            *self._move(its.cash_margin, outside("margin", member), account),
            *self._move(its.share_of_shortfall, account, self._pool),
            *self._move(its.collateral_lost, account, outside("collateral_lost")),
        )

    def _move(self, amount: int, source: str, target: str) -> tuple[Posting, ...]:
        return ledger.move(amount, self.fund.currency, source, target)
