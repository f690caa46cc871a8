"""When two spellings in risk data name one scenario, or one member."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from domain.core.spelling import as_known
from domain.core.times import MONTHS

_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(\.0+)?")
_MIDNIGHT = re.compile(r"[t ]0?0:00(:00(\.0+)?)?(z| utc|\+00(:?00)?)?$")
_YEAR, _MONTH, _DAY = "(?P<year>[0-9]{4})", "(?P<month>[0-9]{1,2})", "(?P<day>[0-9]{1,2})"
_MONTH_NAME = f"(?P<month>{'|'.join(f'{name[:3]}|{name}' for name in MONTHS)})"
# 03/04/2008 is not among these, since it could be either of two days.
_DATES = tuple(
    re.compile(pattern)
    for pattern in (
        f"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}",
        f"{_DAY}[- ]?{_MONTH_NAME}[- ]?{_YEAR}",
        f"{_DAY}[.]{_MONTH}[.]{_YEAR}",
        f"(?P<day>1[3-9]|[23][0-9])[-/]{_MONTH}[-/]{_YEAR}",
        f"{_MONTH}[-/](?P<day>1[3-9]|[23][0-9])[-/]{_YEAR}",
    )
)


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """What is left of a name without its case, accents, spacing and the type of its cell."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(each for each in letters if not _is_accent(each))
    text = " ".join(plain.replace("_", " ").split()).removesuffix(".")
    if number := _WHOLE_NUMBER.fullmatch(text):
        return number[1]
    for pattern in _DATES:
        if day := pattern.fullmatch(_MIDNIGHT.sub("", text)):
            named = (n for n, month in enumerate(MONTHS, 1) if month.startswith(day["month"]))
            return f"{day['year']}-{next(named, 0) or int(day['month']):02}-{int(day['day']):02}"
    return text


class Names:
    def __init__(self, known: Iterable[str]) -> None:
        self.known = set(known)
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in self.known:
            self._by_key[name_key(name)].append(name)

    def meant(self, name: str) -> str | None:
        """The known name that is spelt so, or else the only one that has its key."""
        if (name := as_known(name, self.known)) in self.known:
            return name
        alike = self._by_key.get(name_key(name), [])
        return alike[0] if len(alike) == 1 else None


def _is_accent(character: str) -> bool:
    # Not every combining mark: in other scripts they tell words apart.
    return "\u0300" <= character <= "\u036f"
