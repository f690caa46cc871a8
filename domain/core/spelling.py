"""One spelling for an id, however its accents and spaces were typed or pasted."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import lru_cache
from string import ascii_lowercase

_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_WORDS = re.compile(r"[^\W\d_]+|\d+")
# Shorter words are codes, of which one letter makes another.
_SHORTEST_WORD = 4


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


def outline(id: str) -> str:
    """What is left of an id without its case, accents, punctuation and leading noughts."""
    return "".join(_words(id)) or plain_spelling(id)


def mistypings(id: str) -> Iterator[str]:
    """The outlines that are one wrong letter from this id's. Another number is another name."""
    words = _words(id)
    for place, word in enumerate(words):
        if word.isalpha() and len(word) >= _SHORTEST_WORD:
            start, end = "".join(words[:place]), "".join(words[place + 1 :])
            yield from (start + other + end for other in _one_letter_off(word))


@lru_cache(maxsize=4096)
def _words(id: str) -> tuple[str, ...]:
    if not id.isascii():
        id = "".join(x for x in unicodedata.normalize("NFKD", id) if not unicodedata.combining(x))
    return tuple(x if x.isalpha() else f"#{x.lstrip('0')}" for x in _WORDS.findall(id.casefold()))


@lru_cache(maxsize=256)
def _one_letter_off(word: str) -> tuple[str, ...]:
    found = [word + "s", word + "e"]
    for place in range(len(word)):
        start, rest = word[:place], word[place + 1 :]
        found += [start + rest, start + rest[:1] + word[place] + rest[1:]]
        found += [start + letter + word[place:] for letter in ascii_lowercase]
        # A last letter often counts accounts, as in CLIENTA and CLIENTB.
        found += [start + letter + rest for letter in ascii_lowercase if rest]
    return tuple(found)
