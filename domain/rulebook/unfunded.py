"""When a service's members can be called for more money, and for how much."""

from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from domain.core.money import round_half_up
from domain.core.values import MAX_WHOLE_DIGITS, Cited, PositiveRatio, Proportion, Text
from domain.rulebook.later import later
from domain.rulebook.unstated import AlwaysWritten, Unstated

Count = Annotated[int, Field(ge=0, le=1000)]
Length = Annotated[int, Field(ge=1, le=1000)]


class PeriodLimit(Cited[PositiveRatio]):
    """The most that all the defaults of a period can call, as a multiple of the contribution."""

    business_days: Length | None = Field(None, description="The notice's day is the first")
    days: Length | None = Field(None, description="Calendar days, in place of `business_days`")
    extends: bool = Field(False, description="Each further notice starts the days again")
    max_months: Length | None = Field(None, description="The longest that it can be extended to")
    counts_funded: bool = Field(False, description="Funded money that was applied counts too")

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        if (self.business_days is None) == (self.days is None):
            raise ValueError("give one of `business_days` and `days`")
        return self


class UnfundedRules(AlwaysWritten):
    """Calls for Unfunded Contributions. With no `trigger`, each call names its `amount`."""

    rule: Text
    trigger: Annotated[Cited[Proportion] | None, Unstated("0")] = None
    trigger_counts_defaulters: Annotated[Cited[bool] | None, Unstated(False)] = None
    call_follows_expectation: Annotated[Cited[bool] | None, Unstated(False)] = None
    limit: Annotated[Cited[PositiveRatio] | None, Unstated("9" * MAX_WHOLE_DIGITS)] = None
    window_closes_at_completion: Annotated[Cited[bool] | None, Unstated(True)] = None
    defaults_in_period: Annotated[Cited[Count] | None, Unstated(1000)] = None
    period_months: Annotated[Cited[Count] | None, Unstated(0)] = None
    business_days_to_pay: Cited[Count]
    period_limit: PeriodLimit | None = None
    # What starts a period of `period_months`. Without it, the First Default's notice does.
    period_starts_with: Cited[Literal["default_notice", "first_call"]] | None = None
    # Whether the clearing house may name the sum to be called, which is then shared pro rata.
    sum_at_discretion: Cited[bool] | None = None
    # Whether the fall is a share of the Fund Amount, and not of the sum of the contributions.
    measured_on_fund_amount: Cited[bool] | None = later()
    # Whether a member that joined after the last determination is not called.
    spares_joiners: Cited[bool] | None = later()
    # Whether what a Defaulter's contribution met still counts as a fall once the rest is repaid.
    set_off_outlasts_repayment: Cited[bool] | None = later()
    # Whether a trigger that leaves out the Defaulter still counts any other as a fall.
    trigger_counts_other_defaulters: Cited[bool] | None = later()
    # Whether a notice on any other day counts as given on the next business day.
    notice_on_business_days: Cited[bool] | None = later()
    # Whether a further call for a default is to follow the payment of the first.
    further_calls_follow_payment: Cited[bool] | None = later()

    @model_validator(mode="after")
    def _counts_defaults_over_a_period(self) -> Self:
        if (self.defaults_in_period is None) != (self.period_months is None):
            raise ValueError("give both of `defaults_in_period` and `period_months`, or neither")
        return self

    @property
    def is_capped(self) -> bool:
        return bool(self.limit or self.period_limit)

    @property
    def is_counted(self) -> bool:
        """Whether only so many defaults of a period can be called for."""
        return bool(self.period_months and self.period_months.value)

    @property
    def ends_at_completion(self) -> bool:
        return self.window_closes_at_completion is None or self.window_closes_at_completion.value

    def most(self, contribution: int, unit: int = 1) -> int | None:
        """The most that one default can call from a member, if there is a most."""
        limits = [Fraction(self.limit.value)] if self.limit else []
        if period := self.period_limit:
            # The contribution itself goes before any call.
            limits.append(max(Fraction(), Fraction(period.value) - period.counts_funded))
        return round_half_up(contribution * min(limits), unit) if limits else None
