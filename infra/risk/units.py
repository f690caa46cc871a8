"""What a header, a cell or a title says of its figures: their currency, scale and sign."""

import re
import unicodedata
from dataclasses import dataclass

# The codes that are no English word. In a column of currencies, any three letters are one.
CODES = (
    *("GBP", "USD", "EUR", "JPY", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "ISK", "PLN"),
    *("CZK", "HUF", "RON", "RUB", "ZAR", "ILS", "AED", "SAR", "INR", "CNY", "CNH", "HKD", "SGD"),
    *("KRW", "TWD", "THB", "MYR", "IDR", "PHP", "BRL", "MXN", "CLP", "COP", "ARS"),
)
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "MXN")
SIGNS = {"£": ("GBP",), "€": ("EUR",), "$": _DOLLARS, "¥": ("JPY", "CNY", "CNH"), "₩": ("KRW",)}
_CURRENCIES: dict[str, tuple[str, ...]] = {
    **{code.lower(): (code,) for code in CODES},
    **SIGNS,
    **dict.fromkeys(("sterling", "pounds", "pence", "gbx"), ("GBP",)),
    "euro": ("EUR",),
    "euros": ("EUR",),
    "dollars": _DOLLARS,
    "yen": ("JPY",),
}
# As powers of ten.
_SCALES = {
    **dict.fromkeys(("pence", "pennies", "cents", "gbx"), -2),
    **dict.fromkeys(("k", "000", "thousand", "thousands", "thou", "ths", "tsd"), 3),
    **dict.fromkeys(("lakh", "lakhs"), 5),
    **dict.fromkeys(("m", "mm", "mn", "mln", "mio", "mil", "million", "millions", "000000"), 6),
    **dict.fromkeys(("crore", "crores"), 7),
    **dict.fromkeys(("bn", "bln", "billion", "billions"), 9),
}
_RATIOS = {"%", "pct", "percent", "percentage", "bp", "bps", "ratio"}
_FILLERS = {"in", "of", "us", "equivalent", "equiv", "eq", "units", "unit"}

_ZEROS = re.compile(r"(?<![0-9,.])(?:1[,.' ]?)?(000(?:[,.' ]?000)?)s?(?![0-9])")
_WORD = re.compile(r"[^\W_]+|[%£€$¥₩]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_JOINED = re.compile(rf"(m|k|t)?({'|'.join(CODES).lower()})(k|m|mm|mn|bn|000s?)?")
_PAIR = re.compile(r"\b({0})\s?[-/]\s?({0})\b".format("|".join(CODES)), re.IGNORECASE)
_OF_PROFIT = re.compile(
    r"(?i)\bp\s?[&n/]\s?l\b|profit|\bgains?\b|negative|\bminus\b|bracket|parenthes"
)


@dataclass(frozen=True)
class Units:
    # It is one of these.
    currency: tuple[str, ...] = ()
    # As powers of ten. There is more than one only where the text is at odds with itself.
    scales: frozenset[int] = frozenset()
    is_ratio: bool = False

    def __bool__(self) -> bool:
        return bool(self.currency or self.scales or self.is_ratio)


def words(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text).replace("GBp", "pence")
    text = _ZEROS.sub(lambda zeros: f" {'0' * zeros[1].count('0')} ", _CAMEL.sub(" ", text))
    found = []
    for word in _WORD.findall(text.casefold()):
        joined = _JOINED.fullmatch(word)
        # TEUR is thousands of euros.
        parts = joined.groups() if joined else (word,)
        found += ["k" if joined and part == "t" else part for part in parts if part]
    return found


def split(header: str) -> tuple[list[str], Units]:
    """The words of a name, and the units around it: `Loss (USD m)` is a loss."""
    name = words(header)
    said = [word for word in name if word in _CURRENCIES or word in _SCALES or word in _RATIOS]
    if not said:
        return name, Units()
    return [word for word in name if word not in said and word not in _FILLERS], _units(said)


def in_cell(text: str) -> Units | None:
    """What a cell in a column of currencies or units says. None if it is not understood."""
    text = text.strip()
    if re.fullmatch(r"1|(?i:units?|ones|actuals?|whole|full)", text):
        return Units(scales=frozenset([0]))
    name, units = split(text)
    if not units and re.fullmatch("[A-Za-z]{3}", text):
        return Units((text.upper(),))
    return None if set(name) - {"x"} else units


def in_prose(text: str) -> Units:
    """`Losses in EUR` and `(GBP m)` say something. `EUR swaps` and `over GBP 5 million` do not."""
    said = []
    for phrase in re.split(r"[;:()\[\]|\n]|[,.] | [-\u2013\u2014] ", _PAIR.sub("pair", text)):
        found = words(phrase)
        for before, word, after in zip(["", *found], found, [*found[1:], ""], strict=False):
            if word in _CURRENCIES:
                ends = not after or after in _SCALES or after in _FILLERS or after in ("as", "at")
                said += [word] if ends or before in ("in", "of") else []
            elif word in _SCALES and not before.isdigit():
                is_plain = len(word) > len("lakh") or word.isdigit() or found == [word]
                by_currency = before in _CURRENCIES or after in _CURRENCIES or before == "in"
                said += [word] if is_plain or by_currency else []
    return _units(said)


def is_remark(header: str) -> bool:
    """Whether a cell beside the header speaks for the table: `All amounts in USD m`, `(EUR k)`."""
    name, said = split(header)
    is_of_all = {"figures", "amounts", "values", "numbers", "all"} & set(name)
    return bool(said and not said.is_ratio and (is_of_all or (said.scales and not name)))


def is_of_profit(text: str) -> bool:
    """Whether the text speaks of profit and loss, or of how a sign is written."""
    return bool(_OF_PROFIT.search(text.replace("_", " ")))


def _units(said: list[str]) -> Units:
    named = [_CURRENCIES[word] for word in said if word in _CURRENCIES]
    # A code outranks a sign: `USD ($)`.
    named = [each for each in named if len(each) == 1] or named
    return Units(
        tuple(dict.fromkeys(code for each in named for code in each)),
        frozenset(_SCALES[word] for word in said if word in _SCALES),
        any(word in _RATIOS for word in said),
    )
