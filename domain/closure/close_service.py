"""Closing a service (F11, CS6, R12, E12)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.closure.determination import closure_rules, warn_of_uncalled
from domain.closure.final_account import Closing, ClosingAccount
from domain.core.errors import Refusal
from domain.core.values import Amount, Id
from domain.distribution.process import require_non_defaulter
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.state import DefaultEvent
from domain.model.determinations import Determinations
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.model.voluntary import volunteered
from domain.rulebook.closure import ClosureRules


class CloseService(InFund):
    """Take the final account of a closing fund's services, from each member's close-out value."""

    type: Literal["close_service"]
    accounts: tuple[ClosingAccount, ...] = Field(max_length=10_000)
    assets: Amount | None = Field(
        None, description="What there is to repay cash margin and contributions, if not enough"
    )
    co_operating: tuple[Id, ...] | None = Field(
        None,
        description="Clearing houses, which are not cut. Else all with no contribution",
    )

    @model_validator(mode="after")
    def _has_each_member_once(self) -> Self:
        seen: set[str] = set()
        for account in self.accounts:
            if account.member in seen:
                raise ValueError(f"{account.member} has two accounts; give it one, net")
            seen.add(account.member)
        return self

    def decide(self, books: Books) -> None:
        default = self.its_default(books)
        rules = closure_rules(books, default, self.fund)
        closure, fund = books.get(ServiceClosure, self.fund), books.fund_in(default, self.fund)
        self._check_step(books, closure, rules)
        for account in self.accounts:
            require_non_defaulter(books, fund, account.member, rules.method.rule)
        warn_of_uncalled(books, default, fund)
        self._warn_of_open_invitation(books)
        houses = self._co_operating(books, default, fund)
        closing = Closing(books, fund, rules, self.default, self.accounts, self.assets, houses)
        closing.require_loss_recorded()
        closing.apply_what_is_held()
        closing.bring_in_calls()
        closing.bring_in_distribution()
        closing.apply_what_is_left()
        closing.bring_in_contributions()
        books.emit(closure, closing.share_the_shortfall())
        closing.meet_losses()
        closing.end_contributions()

    def _check_step(self, books: Books, closure: ServiceClosure, rules: ClosureRules) -> None:
        rule = rules.method.rule
        if closure.default != self.default or closure.close_out_on is None:
            message = f"give determine_insufficient_resources for {self.default} first"
            raise Refusal("determination_required", message, rule)
        if closure.defaults:
            raise Refusal("service_closed", f"the final account of {self.fund} is taken", rule)
        if books.today < closure.close_out_on:
            message = f"the contracts are closed out as of {closure.close_out_on}, and not before"
            raise Refusal("out_of_order", message, rule)
        if self.assets is not None and rules.method.value != "reduce_claims":
            message = f"the closure of {self.fund} repays margin in full, so it takes no `assets`"
            raise Refusal("not_in_this_method", message, rule)
        if rules.account_days and closure.account_from and books.today < closure.account_from:
            message = f"{rules.account_days.rule} puts the Final Determination Date no sooner than"
            books.warn("closed_early", f"{message} {closure.account_from}")

    def _warn_of_open_invitation(self, books: Books) -> None:
        due_on = volunteered(books, self.its_default(books), self.fund).payments.due_on
        if due_on and books.today <= due_on:
            message = f"members have until the end of {due_on} to make voluntary payments"
            books.warn("payments_to_come", f"{message}, and the final account shuts them out")

    def _co_operating(
        self, books: Books, default: DefaultEvent, fund: DefaultFund
    ) -> tuple[str, ...]:
        """E5, E12(c): every other member of such a fund has a contribution."""
        sizing = books.rulebook_of(default).sizing.get(self.fund)
        rule = sizing.co_operating_houses_rule if sizing else None
        without = {
            account.member
            for account in self.accounts
            for members in fund.services.values()
            if rule
            and (its := members.get(account.member))
            and not (its.determined or its.leaves_on)
        }
        if self.co_operating is not None:
            for name in sorted(set(self.co_operating) - without):
                message = f"{name} is not a Co-operating Clearing House with an account here"
                raise Refusal("not_eligible", message, rule)
            return tuple(sorted(set(self.co_operating)))
        known = books.peek(Determinations, self.fund).co_operating
        if assumed := sorted(without.difference(known)):
            books.warn(
                "taken_as_co_operating",
                f"{', '.join(assumed)} has no contribution, so it is taken to be a Co-operating "
                "Clearing House and its claim is not cut; give `co_operating` to say",
            )
        return tuple(sorted(without))
