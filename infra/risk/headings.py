"""What the heading of one column says that it holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from infra.risk import units
from infra.risk.days import zone_of
from infra.risk.units import Units

# Columns that say what the figure or the day beside them means.
QUALIFIERS = ("currency", "unit", "direction", "zone", "status")

_DIRECTIONS = re.compile(r"sign|drcr|crdr|debitcredit|(gain|profit)(or)?loss|loss(or)?gain")
_PROFIT = re.compile(
    r"(stress(ed)?|scenario|uncovered|net)*(pl|pnl|pandl|profit(and|or)?loss|gain(or)?loss)"
)
_LOSSES = {"loss", "losses", "uncovered", "stloim", "shortfall"}
# With one of these words, a loss says that it is the one beyond margin, or the last word.
_FINAL = {
    *("uncovered", "uncollateralised", "uncollateralized", "net", "excess", "residual", "stloim"),
    *("over", "above", "beyond", "after", "less", "adjusted", "restated", "revised", "corrected"),
    *("final", "converted", "shortfall"),
}
_NOT_THE_LOSS = {
    *("gross", "before", "pre", "previous", "prev", "prior", "yesterday", "limit", "threshold"),
    *("rank", "flag", "change", "delta", "type", "category", "description", "driver", "date"),
    *("comment", "note", "id", "code", "name", "bucket", "band"),
}
_OF_SOMETHING_ELSE = {"pair", "scenario", "shock", "trade", "product", "margin", "im", "business"}
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")


@dataclass(frozen=True)
class Heading:
    # Without its units or its time zone.
    key: str
    words: frozenset[str]
    units: Units
    zone: str = ""

    @property
    def is_profit(self) -> bool:
        return bool(_PROFIT.fullmatch(self.key))

    @property
    def is_final(self) -> bool:
        return bool(self.words & _FINAL)

    @property
    def may_be_the_loss(self) -> bool:
        is_loss = self.words & _LOSSES or {"excess", "over"} <= self.words
        if self.is_profit:
            is_loss = self.is_final
        return bool(is_loss and not self.words & _NOT_THE_LOSS and not self.qualifier)

    @property
    def is_margin(self) -> bool:
        return bool(self.words & {"margin", "im", "collateral"}) and not self.words & _LOSSES

    @property
    def qualifier(self) -> str | None:
        if _DIRECTIONS.fullmatch(self.key):
            return "direction"
        if "status" in self.words:
            return "status"
        if self.key in ("timezone", "tz"):
            return "zone"
        if self.words & _OF_SOMETHING_ELSE or "in" in self.words:
            return None
        if self.words & {"currency", "ccy", "curr"} or self.key in ("cur", "currencycode"):
            return "currency"
        is_unit = self.words & {"unit", "units", "scale", "scaling", "multiplier", "denomination"}
        return "unit" if is_unit or self.key == "uom" else None


@lru_cache(maxsize=4096)
def heading(cell: str) -> Heading:
    remark, zone, code = _BRACKETS.search(cell), "", Units()
    if remark and zone_of(remark[1]):
        cell, zone = cell[: remark.start()], remark[1]
    elif remark and re.fullmatch("[A-Z]{3}", remark[1]) and not units.split(remark[1])[1]:
        cell, code = cell[: remark.start()], units.as_code(remark[1])
    words, said = units.split(cell)
    if words[1:] and words[-1] in ("utc", "gmt"):
        zone = words.pop()
    said = Units(said.currency or code.currency, said.scales, said.is_ratio)
    return Heading("".join(words), frozenset(words), said, zone)


def member_in(cell: str) -> tuple[str, Units]:
    """The member of `ALDER (USD m)` or `ALDER loss`. A bare `M` may be part of its name."""
    for gap in re.finditer(r"(?<=\S)([\s_]+|(?=[(\[]))", cell):
        rest = cell[gap.end() :]
        words, said = units.split(rest)
        is_sure = said.currency or "loss" in words or (said and rest.startswith(("(", "[")))
        if (
            is_sure
            and set(words) <= {"loss", "stress", "uncovered"}
            and "(" not in cell[: gap.start()]
        ):
            return cell[: gap.start()], said
    return cell, Units()
