"""An edition's parameters for sizing one fund. Mechanisms are chosen by name."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.values import Amount, Cited, Frozen, Id, PositiveAmount, Proportion, Text
from domain.rulebook.later import later

Count = Annotated[int, Field(ge=0, le=1000)]
Length = Annotated[int, Field(ge=1, le=1000)]
Month = Annotated[int, Field(ge=1, le=12)]
Measure = Literal["largest_loss", "end_of_day", "peak", "volume"]


class LookBack(Frozen):
    """The days whose data counts. Where business days and months are both given, the longer."""

    rule: Text
    business_days: Length | None = None
    months: Length | None = None
    # The months whose last day is a Quarter Day. The look-back is then the last whole quarter.
    quarter_ends: tuple[Month, ...] = ()
    note: str | None = None

    @model_validator(mode="after")
    def _has_one_kind_of_length(self) -> Self:
        if bool(self.business_days or self.months) == bool(self.quarter_ends):
            raise ValueError("give `business_days`, `months` or both, or else `quarter_ends`")
        return self


class Deduction(Frozen):
    """How an excess, which the minimums cause, comes off the members above the minimum."""

    rule: Text
    # What the contributions may not exceed: the amount being shared, or the fund's cap.
    over: Literal["amount", "cap"]
    # Whether what a member at the minimum cannot give up passes to the others.
    repeated: bool


class ToleranceRules(Frozen):
    """Contributions towards margin forbearance: by use within bounds, or a sum for opting in."""

    method: Cited[Literal["by_use", "opt_in"]]
    # False where the Tolerance Amount is carved out of the fund.
    added_to_fund: Cited[bool]
    # The least by use; the sum for opting in.
    minimum: Cited[Amount]
    maximum: Cited[Amount] | None = None
    look_back: LookBack | None = None
    # Whether New Members' minimums count towards the Tolerance Amount.
    new_members_count: Cited[bool] | None = None

    @model_validator(mode="after")
    def _can_measure_use(self) -> Self:
        if self.method.value == "by_use":
            if self.maximum is None or self.look_back is None:
                raise ValueError("tolerance `by_use` needs `maximum` and `look_back`")
            if not 0 < self.minimum.value <= self.maximum.value:
                raise ValueError("`minimum` must be above zero, and no more than `maximum`")
        return self


class Split(Frozen):
    """A service that takes a part of the Base Amount, by its share of the services' losses."""

    rule: Text
    floor: Cited[Amount]
    floor_per_member: Cited[Amount]


class ServiceSizing(Frozen):
    rule: Text
    # Each measure gives an equal part of a member's weight.
    weights: Cited[Annotated[tuple[Measure, ...], Field(min_length=1)]]
    look_back: LookBack
    least_measure: Cited[Amount] | None = None
    minimum: Cited[Amount]
    excess: tuple[Deduction, ...] = ()
    tolerance: ToleranceRules | None = None
    split: Split | None = None
    # The service's part of a fund of fixed size.
    part: Cited[PositiveAmount] | None = None
    # The share of its average margin that a member pays, until such sums first reach `part`.
    share_of_margin: Cited[Proportion] | None = None
    round_up_to: Cited[PositiveAmount] | None = None
    must_round_up: bool = False
    new_member: Cited[Amount]
    # Whether a New Member stays out of the sharing at its first determination.
    new_members_apart: Cited[bool] | None = None
    # When a New Member counts in the weights, but pays its first contribution and not its share:
    # at its first determination, or only at one on the day on which it joins.
    new_members_keep_first: Cited[Literal["first_determination", "joining_day"]] | None = later()
    interest_rule: Text
    # Resigning just after a default: the business days from the next determination to leaving.
    # With none, the member has left by that determination, and no later default can stop it.
    accelerated_resignation: Cited[Count] | None = later()
    # The business days after completion in which that notice can be given. One, unless given.
    accelerated_notice_days: Cited[Count] | None = later()
    # Whether a default in another fund makes that notice lapse too.
    lapses_with_any_default: Cited[bool] | None = later()

    @property
    def joining_is_a_determination(self) -> bool:
        keeps = self.new_members_keep_first
        return keeps is not None and keeps.value == "joining_day"


class CoverTwo(Frozen):
    """A fund sized to the two largest stress losses of one day and scenario."""

    look_back: LookBack
    buffer: Cited[Proportion]
    additional_margin: Cited[bool] | None = None
    # The business days after the next determination on which additional margin is repaid.
    additional_margin_repaid: Cited[Count] | None = None
    # The share of the fund at which one member's loss lets the clearing house call more margin.
    concentration: Cited[Proportion] | None = None
    # Whether the losses of Defaulters and former members count for the days that they have any.
    former_members_count: Cited[bool]


class Limit(Frozen):
    """A floor or a cap. A determination may give its own if it is `adjustable`."""

    rule: Text
    value: Amount | None = None
    per_member: Amount | None = None
    adjustable: bool = False
    adjustable_from: Amount | None = None
    adjustable_to: Amount | None = None
    note: str | None = None


class ExceptionalDates(Frozen):
    """How often the first business day after a suspension may be a Determination Date."""

    rule: Text
    most: Count
    months: Length


class Suspension(Frozen):
    """No determination is made from a default until some days after its management ends."""

    rule: Text
    calendar_days: Count
    # default_period: always, and to a business day, on which the house may determine again.
    # to_close_of_business: likewise, but that day is lost too.
    # cooling_off: only if contributions were applied, counting the day of completion.
    method: Literal["default_period", "to_close_of_business", "cooling_off"]
    exceptional_dates: ExceptionalDates | None = None
    # The rule by which each member keeps up its minimum meanwhile.
    minimum_rule: Text | None = None


class Recalculation(Frozen):
    """When a fund may be determined again before its next regular date."""

    rule: Text
    # discretion: on any business day. Otherwise when a member has joined, or by `deviation`.
    method: Literal["discretion", "on_change"]
    deviation: Proportion | None = None
    # Whether a member's joining is no ground for it.
    ignores_joiners: Cited[bool] | None = later()


class Supplementary(Frozen):
    """Restoring a fund to its floor after a default."""

    rule: Text
    # held: the contributions held. fund_amount: the Fund Amount, less what the default took.
    value: Literal["held", "fund_amount"]
    shares_as_at: Literal["last_determination", "default"]
    business_days_to_pay: Count | None = None
    # Whether what is called adds to the most that a default can take from a member.
    raises_indemnity: Cited[bool] | None = None


class LeavingRules(Frozen):
    """The numbers that an edition gives to its rules on cover and on leaving."""

    uncertified_losses: Text
    notice: Text
    continuing_member: Text
    liability: Text
    # False where the rule on uncertified losses does not reach this fund.
    keeps_cover: Cited[bool] | None = later()
    # Whether a Continuing Member can take on only a member that is leaving every service.
    continues_only_retirers: Cited[bool] | None = later()

    @property
    def can_keep_cover(self) -> bool:
        return self.keeps_cover is None or self.keeps_cover.value


class SizingRules(Frozen):
    rule: Text
    # Without it the fund has a fixed size: the sum of its services' parts.
    cover_two: CoverTwo | None = None
    floor: Limit | None = None
    cap: Limit | None = None
    services: dict[Id, ServiceSizing] = Field(min_length=1)
    business_days_to_pay: Cited[Count] | None = None
    recalculation: Recalculation
    suspension: Suspension | None = None
    supplementary: Supplementary | None = None
    # The rule by which a Co-operating Clearing House counts towards the size, and pays nothing.
    co_operating_houses_rule: Text | None = None
    late_payment_rule: Text
    leaving: LeavingRules

    @property
    def full_size(self) -> int:
        """Of a fund of fixed size. It is nil for any other."""
        return sum(each.part.value for each in self.services.values() if each.part)

    @model_validator(mode="after")
    def _gives_each_service_an_amount(self) -> Self:
        services = self.services.values()
        if any((each.part is None) != bool(self.cover_two) for each in services):
            raise ValueError("give either `cover_two`, or a `part` for every service")
        if self.cover_two and sum(each.split is None for each in services) != 1:
            raise ValueError("every service but one, which takes the rest, needs a `split`")
        if any(each.tolerance and (each.split or each.part) for each in services):
            raise ValueError("a service with a `split` or a `part` cannot have `tolerance`")
        if any(each.share_of_margin and not each.part for each in services):
            raise ValueError("`share_of_margin` needs a `part`")
        return self


def limit(name: str, rules: Limit | None, given: int | None, members: int) -> int | None:
    """A floor or a cap: the rulebook's, or the one given if the rulebook lets it be changed."""
    fixed = rules.value if rules else None
    if rules and rules.per_member:
        fixed = max(fixed or 0, rules.per_member * members)
    if given is None or given == fixed:
        return fixed
    if rules is None or not rules.adjustable:
        message = f"the rulebook does not let a determination set this fund's `{name}`"
        raise Refusal("not_applicable", message, rules.rule if rules else None)
    least, most = rules.adjustable_from or 0, rules.adjustable_to or given
    if not least <= given <= most:
        bound = f"less than {readable(least)}" if given < least else f"more than {readable(most)}"
        raise Refusal("limit_out_of_range", f"`{name}` cannot be {bound}", rules.rule)
    return given
