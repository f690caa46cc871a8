"""Names that are nearly the same, found without reading through them all."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from string import ascii_lowercase

from domain.core.spelling import plain_spelling

_WORDS = re.compile(r"[^\W\d_]+|\d+")
# Shorter words are codes, of which one letter makes another.
_SHORTEST_WORD = 4


@dataclass
class Names:
    by_outline: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # How many of the names have each word.
    words: dict[str, int] = field(default_factory=dict)

    def add(self, *names: str) -> None:
        for name in names:
            if name not in (alike := self.alike(name)):
                self.by_outline[outline(name)] = (*alike, name)
                for word in filter(str.isalpha, _words(name)):
                    self.words[word] = self.words.get(word, 0) + 1

    def alike(self, name: str) -> tuple[str, ...]:
        """Those that differ from this at most in case, accents and punctuation."""
        return self.by_outline.get(outline(name), ())

    def nearest(self, name: str) -> str | None:
        """One that is alike, or else a wrong letter away. Another number is another name."""
        if alike := self.alike(name):
            return alike[0]
        words = _words(name)
        for place, word in enumerate(words):
            if word.isalpha() and len(word) >= _SHORTEST_WORD:
                for other in sorted(self.words.keys() & one_letter_off(word)):
                    mended = "".join((*words[:place], other, *words[place + 1 :]))
                    if mended in self.by_outline:
                        return self.by_outline[mended][0]
        return None


@lru_cache(maxsize=4096)
def outline(name: str) -> str:
    """What is left of a name without its case, accents, punctuation and leading noughts."""
    return "".join(_words(name)) or plain_spelling(name)


@lru_cache(maxsize=256)
def one_letter_off(word: str) -> frozenset[str]:
    found = {word + "s", word + "e"}
    for place in range(len(word)):
        start, rest = word[:place], word[place + 1 :]
        found |= {start + rest, start + rest[:1] + word[place] + rest[1:]}
        found |= {start + letter + word[place:] for letter in ascii_lowercase}
        # A last letter often counts accounts, as in CLIENTA and CLIENTB.
        found |= {start + letter + rest for letter in ascii_lowercase if rest}
    return frozenset(found)


@lru_cache(maxsize=256)
def _words(name: str) -> tuple[str, ...]:
    if not name.isascii():
        parts = unicodedata.normalize("NFKD", name)
        name = "".join(each for each in parts if not unicodedata.combining(each))
    found = _WORDS.findall(name.casefold())
    return tuple(each if each.isalpha() else f"#{each.lstrip('0')}" for each in found)
