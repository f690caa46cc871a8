"""The Fund Amount (F1, CS1, R1, E1), and each service's part of it (CS2)."""

from collections import deque
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from domain.core.errors import Inconsistent, Refusal
from domain.core.money import readable
from domain.core.values import Cited
from domain.model.combined_loss import CombinedLoss, value_of
from domain.model.determinations import WorkingLine
from domain.rulebook.sizing import CoverTwo, SizingRules
from domain.sizing.cover_two import largest_combined_loss, summed_losses
from domain.sizing.history import History
from domain.sizing.sheets import Sheet


@dataclass(frozen=True)
class Terms:
    """What the clearing house decides for itself at a determination."""

    floor: int
    cap: int | None
    dfam: Mapping[str, int]
    tolerance_amount: int
    # The currency's smallest sum.
    unit: int = 1


@dataclass
class FundSize:
    amount: Fraction = Fraction()
    # Each service's part, without the Tolerance Amount.
    parts: dict[str, Fraction] = field(default_factory=dict)
    # How far a fund of fixed size, and its minimums, stand below the full figures.
    scale: Fraction = Fraction(1)
    look_back: tuple[date, date] | None = None
    combined_loss: CombinedLoss | None = None
    without_dfam_members: CombinedLoss | None = None
    service_losses: dict[str, CombinedLoss | None] = field(default_factory=dict)
    concentration_margin: dict[str, WorkingLine] = field(default_factory=dict)
    steps: list[WorkingLine] = field(default_factory=list)

    def note(self, name: str, rule: str, amount: Fraction | int) -> Fraction:
        self.steps.append(WorkingLine.of(name, rule, amount))
        return Fraction(amount)


def fixed_size(rules: SizingRules, amount: int) -> FundSize:
    """A fund whose services have fixed parts, which fall and rise together."""
    parts = {name: each.part for name, each in rules.services.items() if each.part}
    size = FundSize(scale=Fraction(amount, sum(part.value for part in parts.values())))
    size.amount = size.note("Fund Amount", rules.rule, amount)
    for name, part in parts.items():
        size.parts[name] = size.note(f"Part for {name}", part.rule, part.value * size.scale)
    return size


def cover_two_size(
    fund: str,
    rules: SizingRules,
    terms: Terms,
    history: History,
    sharing: Mapping[str, int],
    disregarded: Collection[str],
) -> FundSize:
    """`sharing` has the services that have members, and how many count towards a Minimum Amount."""
    cover = rules.cover_two
    if not cover:
        raise Inconsistent("there is no Combined Loss Value")
    days = history.days(cover.look_back)
    size = FundSize(look_back=(days[0], days[-1]))

    def largest(services: list[str], without: Collection[str] = ()) -> CombinedLoss | None:
        whole = fund if len(services) == len(sharing) else None
        sheets = history.sheets("stress_losses", services, cover.look_back, whole)
        return largest_combined_loss(sheets, {*disregarded, *without})

    size.combined_loss = largest(list(sharing))
    if terms.dfam:
        size.without_dfam_members = largest(list(sharing), terms.dfam)
    _apply_limits(size, rules, terms, _base_amount(size, cover, terms.dfam))
    if len(sharing) > 1:
        size.service_losses = {service: largest([service]) for service in sharing}
    _split(size, rules, size.amount - terms.tolerance_amount, sharing)
    if share := cover.concentration:
        [(_, sheets)] = deque(history.sheets("stress_losses", [*sharing], cover.look_back, fund), 1)
        size.concentration_margin = _concentration_margin(size.amount, share, sheets, disregarded)
    return size


def _concentration_margin(
    amount: Fraction, share: Cited[Decimal], sheets: list[Sheet], disregarded: Collection[str]
) -> dict[str, WorkingLine]:
    """2013, R2(k): what would bring each member's latest loss below a share of the fund."""
    threshold = amount * Fraction(share.value)
    members = {member for sheet in sheets for member in sheet.members}.difference(disregarded)
    scenarios = sorted({scenario for sheet in sheets for scenario in sheet.columns})
    return {
        member: WorkingLine.of("Additional margin", share.rule, int(max(losses) - threshold) + 1)
        for member, losses in sorted(summed_losses(sheets, members, scenarios).items())
        if max(losses) >= threshold
    }


def _base_amount(size: FundSize, cover: CoverTwo, dfam: Mapping[str, int]) -> Fraction:
    buffer, rule = 1 + Fraction(cover.buffer.value), cover.buffer.rule
    loss = size.note(
        "Largest Combined Loss Value", cover.look_back.rule, value_of(size.combined_loss)
    )
    name = "First Amount" if cover.additional_margin else "With the buffer"
    first = size.note(name, rule, loss * buffer)
    if not dfam:
        return first
    margin = size.note("Aggregate Monthly DFAM", rule, sum(dfam.values()))
    second = size.note("Second Amount", rule, value_of(size.without_dfam_members))
    return size.note("Base Amount", rule, max(first - margin, second * buffer))


def _apply_limits(size: FundSize, rules: SizingRules, terms: Terms, amount: Fraction) -> None:
    for service in rules.services.values():
        if service.tolerance and terms.tolerance_amount:
            added = service.tolerance.added_to_fund
            tolerance = size.note("Tolerance Amount", added.rule, terms.tolerance_amount)
            amount += tolerance if added.value else 0
    if rules.floor and amount < terms.floor:
        amount = size.note("Raised to the floor", rules.floor.rule, terms.floor)
    if rules.cap and terms.cap is not None and amount > terms.cap:
        amount = size.note("Held to the cap", rules.cap.rule, terms.cap)
    size.amount = size.note("Fund Amount", rules.rule, amount)
    if terms.tolerance_amount > amount:
        message = f"`tolerance_amount` is more than the fund, {readable(size.steps[-1].amount)}"
        raise Refusal("limit_out_of_range", message, rules.rule)
    if terms.tolerance_amount:
        size.note("Fund Amount, less tolerance", rules.rule, amount - terms.tolerance_amount)


def _split(size: FundSize, rules: SizingRules, base: Fraction, sharing: Mapping[str, int]) -> None:
    if len(sharing) == 1:
        size.parts = dict.fromkeys(sharing, base)
        return
    total = sum(map(value_of, size.service_losses.values()))
    for service, members in sharing.items():
        if split := rules.services[service].split:
            ratio = Fraction(value_of(size.service_losses[service]), total or 1)
            floor = max(split.floor.value, split.floor_per_member.value * members)
            part = size.note(f"Part for {service}, by the Split Ratio", split.rule, base * ratio)
            if part < floor:
                part = size.note(f"Part for {service}, at its floor", split.floor.rule, floor)
            size.parts[service], rule = part, split.rule
    rest = max(Fraction(), base - sum(size.parts.values()))
    for service in sharing:
        if service not in size.parts:
            size.parts[service] = size.note(f"Part for {service}, before tolerance", rule, rest)
