"""The values that people type, in commands and rulebooks, and their limits."""

import re
import unicodedata
from decimal import Decimal
from typing import Annotated, Generic, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)

from domain.core.money import from_written, written

T = TypeVar("T")

MAX_WHOLE_DIGITS = 15
MAX_RATIO_DECIMALS = 18
MAX_ID_LENGTH = 128
MAX_TEXT_LENGTH = 500

_NUMBER = re.compile(r"[-+]?([0-9]+(_[0-9]+)*(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
# Nearly every amount comes so, and then needs no `Decimal`.
_AS_WRITTEN = re.compile(rf"-?[0-9]{{1,{MAX_WHOLE_DIGITS}}}\.[0-9]{{2}}")
_NUMBER_SCHEMA = WithJsonSchema({"type": ["string", "number"]}, mode="validation")


class Frozen(BaseModel):
    """An immutable value that refuses fields it does not know."""

    # Schemas are built on first use, so that a command pays only for the types it meets.
    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, protected_namespaces=()
    )

    def __copy__(self) -> Self:
        """For `model_copy`. Quicker than pydantic's, which allows for private and extra fields."""
        copy, put = object.__new__(type(self)), object.__setattr__
        put(copy, "__dict__", self.__dict__.copy())
        put(copy, "__pydantic_fields_set__", self.__pydantic_fields_set__.copy())
        put(copy, "__pydantic_extra__", None)
        put(copy, "__pydantic_private__", None)
        return copy


def _digits_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


class Cited(Frozen, Generic[T]):
    """A rulebook's parameter, with the rule that gives it."""

    value: T
    rule: Annotated[str, BeforeValidator(_digits_as_text)]
    note: str | None = None


def _exact(value: object, decimals: int) -> Decimal:
    if isinstance(value, float):
        raise ValueError(f"{value!r} is a float, which is not exact; give it as a string")
    text = str(value).strip() if isinstance(value, str | int | Decimal) else ""
    if len(text) > 60 or not _NUMBER.fullmatch(text):
        raise ValueError(f"{value!r:.60} is not a number; write it like 1250000.00")
    number = Decimal(text)
    if number and number.adjusted() >= MAX_WHOLE_DIGITS:
        raise ValueError(f"{text} has more than {MAX_WHOLE_DIGITS} digits before the point")
    if -int(number.as_tuple().exponent) > decimals:
        raise ValueError(f"{text} has more than {decimals} decimals")
    return number


def minor_units(value: object) -> int:
    """An amount as typed, in major units, as a whole number of minor units."""
    if type(value) is str and _AS_WRITTEN.fullmatch(value):
        return from_written(value)
    numerator, denominator = _exact(value, decimals=2).as_integer_ratio()
    return numerator * 100 // denominator


def _not_negative(amount: int) -> int:
    if amount < 0:
        raise ValueError(f"{written(amount)} is negative, and this amount cannot be")
    return amount


def _positive(number: T) -> T:
    if number <= 0:  # type: ignore[operator]
        raise ValueError("must be more than zero")
    return number


def _ratio(value: object) -> Decimal:
    return _exact(value, MAX_RATIO_DECIMALS)


def _plain(number: Decimal) -> str:
    text = f"{number:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _proportion(number: Decimal) -> Decimal:
    if not 0 <= number <= 1:
        raise ValueError(f"{number} is not between 0 and 1")
    return number


def _printable(text: str) -> str:
    if not text.isprintable():
        for character in text:
            if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp"):
                raise ValueError(f"holds the control character U+{ord(character):04X}")
    return text


def _printable_and_trimmed(text: str) -> str:
    if _printable(text) != text.strip():
        raise ValueError(f"{text!r} starts or ends with a space")
    return text


# Typed in major units and held in minor units: `amount=5` is 500.
SignedAmount = Annotated[
    int,
    PlainValidator(minor_units),
    PlainSerializer(written, return_type=str, when_used="json"),
    _NUMBER_SCHEMA,
]
Amount = Annotated[SignedAmount, AfterValidator(_not_negative)]
PositiveAmount = Annotated[Amount, AfterValidator(_positive)]

# Exact decimals. Calculate with `Fraction(ratio)`: Decimal arithmetic rounds.
Ratio = Annotated[
    Decimal,
    PlainValidator(_ratio),
    PlainSerializer(_plain, return_type=str, when_used="json"),
    _NUMBER_SCHEMA,
]
PositiveRatio = Annotated[Ratio, AfterValidator(_positive)]
Proportion = Annotated[Ratio, AfterValidator(_proportion)]

Text = Annotated[
    str,
    StringConstraints(min_length=1, max_length=MAX_TEXT_LENGTH),
    BeforeValidator(_digits_as_text),
    AfterValidator(_printable),
]
Id = Annotated[
    str,
    StringConstraints(min_length=1, max_length=MAX_ID_LENGTH),
    BeforeValidator(_digits_as_text),
    AfterValidator(_printable_and_trimmed),
]
Currency = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]


def is_set(switch: Cited[bool] | None) -> bool:
    return switch is not None and switch.value
