"""What a header, a cell or a title says of its figures: their currency, scale and sign."""

import re
import unicodedata
from dataclasses import dataclass

# The usual codes that are no English word. Where only a currency can stand, any code is one.
CODES = (
    *("GBP", "USD", "EUR", "JPY", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "ISK", "PLN"),
    *("CZK", "HUF", "RON", "RUB", "ZAR", "ILS", "AED", "SAR", "INR", "CNY", "CNH", "HKD", "SGD"),
    *("KRW", "TWD", "THB", "MYR", "IDR", "PHP", "BRL", "MXN", "CLP", "COP", "ARS"),
)
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "MXN")
SIGNS = {"£": ("GBP",), "€": ("EUR",), "$": _DOLLARS, "¥": ("JPY", "CNY", "CNH"), "₩": ("KRW",)}
_BY_NAME = {
    **dict.fromkeys(("sterling", "pound", "pounds", "pence", "gbx"), ("GBP",)),
    **dict.fromkeys(("dollar", "dollars"), _DOLLARS),
    "euro": ("EUR",),
    "euros": ("EUR",),
    "yen": ("JPY",),
}
_CURRENCIES: dict[str, tuple[str, ...]] = {x.lower(): (x,) for x in CODES} | SIGNS | _BY_NAME
_NOT_CODES = {"ALL", "EOD", "COB", "NET", "ABS", "AMT", "MAX", "SUM", "NAN"}

# As powers of ten. A word says so wherever it is, and a mark only beside a currency or a cue.
_SCALE_WORDS = {
    **dict.fromkeys(("pence", "pennies", "cents", "gbx"), -2),
    **dict.fromkeys(("thousand", "thousands", "thou", "tsd", "tausend", "milliers"), 3),
    **dict.fromkeys(("lakh", "lakhs"), 5),
    **dict.fromkeys(("million", "millions", "mn", "mln", "mio", "millionen"), 6),
    **dict.fromkeys(("crore", "crores"), 7),
    **dict.fromkeys(("billion", "billions", "bn", "bln", "mrd"), 9),
}
_SCALES = _SCALE_WORDS | {
    **dict.fromkeys(("k", "ths", "000", "1000"), 3),
    **dict.fromkeys(("m", "mm", "mil", "mill", "1000000"), 6),
    "1000000000": 9,
}
_CUES = {"in", "x", "scale", "scaling", "factor", "multiplier", "unit", "units"}
_RATIOS = {"%", "pct", "percent", "percentage", "bp", "bps", "ratio"}
_FILLERS = {"in", "of", "x", "us", "equivalent", "equiv", "eq", "units", "unit"}
# After one of these, or before it, a currency is that of a product and not of the figures.
_PRODUCTS = re.compile(
    r"(swap|rate|curve|bond|repo|future|option|shock|crisis|crash|rally|scenario|product)s?"
)

_RESPELT = (
    (
        re.compile(r"(?<![0-9])(?<![0-9][,.' ])['\u2019]?000[,' ]?000(?:['\u2019]?s)?(?![0-9])"),
        " millions ",
    ),
    (re.compile(r"(?<![0-9])(['\u2019]000s?|1?,?000['\u2019]?s)\b"), " thousands "),
    (
        re.compile(r"(?<![0-9.,])(?:1(?:\.0+)?[eE]\+?0?|10\^)([369])\b"),
        lambda x: f" {10 ** int(x[1])} ",
    ),
    (
        re.compile(r"(?<![0-9.,])1((?:[,.' ]?000){1,3})(\.0+)?(?![0-9])"),
        lambda x: f" 1{'0' * x[1].count('0')} ",
    ),
    (re.compile(r"(?<=[a-z]{2})(?=[A-Z])"), " "),
)
_TOKEN = re.compile(r"[0-9]+(?:[.,:/-][0-9]+)+|[^\W_]+|[%£€$¥₩()\[\];]")
_BREAKS = set("()[];")
_JOINED = re.compile(rf"(m|k|t)?({'|'.join(CODES).lower()})(k|m|mm|mn|bn|000)?")
_PAIR = re.compile(r"\b({0})\s?[-/]\s?({0})\b".format("|".join(CODES)), re.IGNORECASE)
_OF_PROFIT = re.compile(
    r"(?i)\bp\s?[&n/]\s?l\b|profit|\bgains?\b|negative|\bminus\b|bracket|parenthes|[(\s]-ve\b"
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


def _tokens(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text[:1000]).replace("GBp", "pence")
    for pattern, plainly in _RESPELT:
        text = pattern.sub(plainly, text)
    found = []
    for word in _TOKEN.findall(text.casefold()):
        joined = _JOINED.fullmatch(word)
        # TEUR is thousands of euros.
        parts = joined.groups() if joined else (word,)
        found += ["k" if joined and part == "t" else part for part in parts if part]
    return found


def split(header: str) -> tuple[list[str], Units]:
    """The words of a name, and the units around it: `Loss (USD m)` is a loss."""
    name = [word for word in _tokens(header) if word not in _BREAKS]
    said = [word for word in name if word in _CURRENCIES or word in _SCALES or word in _RATIOS]
    if not said:
        return name, Units()
    return [word for word in name if word not in said and word not in _FILLERS], _units(said)


def as_code(text: str) -> Units:
    """Three letters in a place for a currency."""
    is_code = re.fullmatch("[A-Za-z]{3}", text) and text.upper() not in _NOT_CODES
    return split(text)[1] or (Units((text.upper(),)) if is_code else Units())


def in_cell(text: str) -> Units | None:
    """What a cell says that holds nothing but units. None if it is not understood."""
    if re.fullmatch(r"1(\.0*)?|(?i:units?|ones|actuals?|whole|full)", text.strip()):
        return Units(scales=frozenset([0]))
    name, units = split(text)
    return None if name else units


def is_units(cell: str) -> bool:
    """Whether a cell where a figure belongs gives units in its place."""
    return bool(in_cell(cell)) and not re.search("[1-9]", cell)


def in_prose(text: str) -> Units:
    """`Losses in EUR` and `(GBP m)` say something. `EUR swaps` and `over GBP 5 million` do not."""
    found, said = _tokens(_PAIR.sub("pair", text)), []
    for before, word, after in zip(["", *found], found, [*found[1:], ""], strict=False):
        # A sum of money is no unit, but a year is no sum.
        is_sum = before[:1].isdigit() and not re.fullmatch(r"(19|20)\d\d|.*[-/:].*", before)
        if word in _CURRENCIES:
            is_own = after in _SCALES or not (_PRODUCTS.fullmatch(after) or after[:1].isdigit())
            is_plain = word not in _BY_NAME or before in _CUES or not after or after in _BREAKS
            said += [word] if is_own and (is_plain or after in _SCALES) else []
        elif word in _SCALES and not is_sum:
            is_alone = before in ("(", "[") and after in (")", "]")
            is_cued = before == "by" and word.isdigit()
            is_cued |= before in _CUES or before in _CURRENCIES or after in _CURRENCIES
            said += [word] if word in _SCALE_WORDS or is_alone or is_cued else []
    return _units(said)


def is_remark(text: str) -> bool:
    """Whether text away from the title speaks for the table: `All amounts in USD m`, `(EUR k)`."""
    name, said = split(text)
    about = (
        r"(?i)\b(figures|amounts|values|numbers|losses (are|in)|units?|currency|ccy|scale|sign)\b"
    )
    return bool(re.search(about, text) or (said.scales and not name))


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
