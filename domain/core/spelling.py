"""One spelling for an id, however its accents and spaces were typed or pasted."""

import re
import unicodedata
from collections.abc import Collection

_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")


def plain_spelling(id: str) -> str:
    """The id with composed accents and plain spaces. Ids that share this look the same."""
    return id if id.isascii() else unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", id))


def has_one_spelling(id: str) -> bool:
    return id.isascii() and " " not in id


def as_known(id: str, known: Collection[str]) -> str:
    """The known id that is meant: itself, or else the only one that looks the same, if any."""
    if id in known or has_one_spelling(id):
        return id
    plain = plain_spelling(id)
    alike = [each for each in known if plain_spelling(each) == plain]
    return alike[0] if len(alike) == 1 else id
