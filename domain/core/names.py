"""A set of names, kept so that a near miss is found without reading them all."""

from dataclasses import dataclass, field

from domain.core.spelling import mistypings, outline


@dataclass
class Names:
    by_outline: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def add(self, *names: str) -> None:
        for name in names:
            if name not in (alike := self.alike(name)):
                self.by_outline[outline(name)] = (*alike, name)

    def alike(self, name: str) -> tuple[str, ...]:
        """Those that differ from this at most in case, accents and punctuation."""
        return self.by_outline.get(outline(name), ())

    def nearest(self, name: str) -> str | None:
        """One that is alike, or else a single wrong letter away."""
        if alike := self.alike(name):
            return alike[0]
        return next((self.by_outline[x][0] for x in mistypings(name) if x in self.by_outline), None)
