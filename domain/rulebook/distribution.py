"""A fund's loss distribution, as an edition of the rulebook sets it."""

from typing import Literal, Self

from pydantic import PositiveInt, model_validator

from domain.core.values import Amount, Cited, Frozen, PositiveRatio, Proportion
from domain.rulebook.later import later

# gains_haircut  gaining accounts give up one fraction of their cumulative gains
# cash_charge    members are charged by contribution for cash paid out beyond the resources
# loss_charge    members are charged by contribution for the loss that the books leave uncovered
Method = Literal["gains_haircut", "cash_charge", "loss_charge"]

# trigger  a member may pass its limit on one day, and that halts the process from the next
# cap      a member never pays beyond its limit
# stop     the process halts before the day on which a member would reach its limit
LimitEffect = Literal["trigger", "cap", "stop"]

# requisite  more than the quorum vote, and those in favour hold the majority of the fund
# unanimous  every member votes in favour
# unopposed  at least the quorum vote, and none against
BallotTest = Literal["requisite", "unanimous", "unopposed"]


class LimitRules(Frozen):
    """A member's Trigger or Cap Amount: a multiple of its contribution, or the floor if more."""

    effect: Cited[LimitEffect]
    multiple: Cited[PositiveRatio]
    floor: Cited[Amount] | None = None


class BallotRules(Frozen):
    test: Cited[BallotTest]
    # raise: each limit grows. repeat: each limit starts afresh.
    effect: Cited[Literal["raise", "repeat"]]
    quorum: Cited[Proportion] | None = None
    majority: Cited[Proportion] | None = None
    # The turnout is rounded up to a multiple of this before it is compared with the quorum.
    turnout_step: Cited[PositiveRatio] | None = None
    # With more than two members and fewer than this, one vote against is borne, with no quorum.
    small_below: Cited[PositiveInt] | None = None
    # Whether a proposal must wait until the uncovered loss exceeds what the caps still allow.
    beyond_caps: Cited[bool] | None = later()
    extension_days: Cited[PositiveInt] | None = None
    # As a multiple of the limit with which the process began.
    max_increase: Cited[PositiveRatio] | None = None
    max_revisions: Cited[PositiveInt] | None = None

    @model_validator(mode="after")
    def _has_its_figures(self) -> Self:
        needs = {"requisite": ("quorum", "majority"), "unopposed": ("quorum",), "unanimous": ()}
        for name in needs[self.test.value]:
            if getattr(self, name) is None:
                raise ValueError(f"a ballot whose test is {self.test.value} needs a {name}")
        return self


class DistributionRules(Frozen):
    method: Cited[Method]
    limit: LimitRules
    ballot: BallotRules
    cut_off_days: Cited[PositiveInt] | None = None
    # Whether the loss on closed-out exchange contracts is a term of the uncovered loss.
    exchange_losses: Cited[bool] | None = None
    # Whether a charge may include money to settle the defaulter's trades physically.
    liquidity_amounts: Cited[bool] | None = None

    @model_validator(mode="after")
    def _is_a_known_mechanism(self) -> Self:
        if self.method.value == "gains_haircut" and self.limit.effect.value == "cap":
            raise ValueError("a gains haircut is one fraction for all, so it cannot have a cap")
        if (self.cut_off_days is None) != (self.ballot.extension_days is None):
            raise ValueError("cut_off_days and ballot.extension_days go together")
        return self
