"""A rulebook as a flat list of parameters with their citations, and the changes between two."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from domain.core.money import readable
from domain.rulebook.consistency import BY_FUND
from domain.rulebook.model import Rulebook

Place = tuple[str, ...]

# What names an edition, as against what it rules.
HEADING = {"edition", "title", "revision", "in_force_from", "borrows"}
# Every entry of these is a rule's number.
_CITATIONS = {"rules", "paragraphs", "leaving"}


@dataclass(frozen=True)
class Parameter:
    """`value` is None for a step that the edition only numbers."""

    place: Place
    value: str | None
    rule: str | None
    note: str | None = None

    @property
    def name(self) -> str:
        return ".".join(self.place)

    @property
    def fund(self) -> str | None:
        return self.place[1] if self.place[0] in ("funds", *BY_FUND) else None


@dataclass(frozen=True)
class Difference:
    name: str
    before: Parameter | None
    after: Parameter | None

    @property
    def kind(self) -> str:
        if self.before is None or self.after is None:
            return "added" if self.after else "removed"
        return "renumbered" if self.before.value == self.after.value else "changed"


def parameters(rulebook: Rulebook) -> list[Parameter]:
    written = rulebook.model_dump(mode="json", exclude=HEADING, exclude_none=True)
    typed = rulebook.model_dump(exclude=HEADING, exclude_none=True)
    return list(_within((), written, typed, None))


def _within(place: Place, written: Any, typed: Any, rule: str | None) -> Iterator[Parameter]:
    """A parameter with no citation of its own has that of the nearest section around it."""
    if isinstance(written, dict):
        is_cited = isinstance(written.get("rule"), str)
        rule = written["rule"] if is_cited else rule
        rest = {k: v for k, v in written.items() if not (is_cited and k in ("rule", "note"))}
        if is_cited and "value" in rest:
            value = _spoken(rest.pop("value"), typed["value"])
            yield Parameter(place, value, rule, written.get("note"))
        for name, inner in rest.items():
            yield from _within((*place, name), inner, typed[name], rule)
    elif isinstance(written, list) and any(isinstance(each, dict) for each in written):
        for number, (each, its_typed) in enumerate(zip(written, typed, strict=True), 1):
            yield from _step((*place, str(number)), each, its_typed, rule)
    elif place[-1].endswith("_rule") or _CITATIONS & set(place[-2:-1]):
        yield Parameter(place, None, written)
    elif written != []:
        yield Parameter(place, _spoken(written, typed), rule)


def _step(place: Place, written: Any, typed: Any, rule: str | None) -> Iterator[Parameter]:
    """One of a list's cited steps, such as a tranche, reads best on one line."""
    if "rule" not in written:
        yield from _within(place, written, typed, rule)
        return
    terms = (f"{k}: {_spoken(v, typed[k])}" for k, v in written.items() if k != "rule")
    yield Parameter(place, ", ".join(terms), written["rule"])


def _spoken(written: Any, typed: Any) -> str:
    if isinstance(written, list):
        items = [_spoken(*pair) for pair in zip(written, typed, strict=True)]
        return ("; " if any(isinstance(each, list) for each in written) else ", ").join(items)
    if isinstance(written, dict):
        return f"({', '.join(f'{k}: {_spoken(v, typed[k])}' for k, v in written.items())})"
    if isinstance(written, bool):
        return str(written).lower()
    # Only an amount is an int in the model and text as written.
    return readable(typed) if isinstance(typed, int) and isinstance(written, str) else str(written)


def differences(before: Rulebook, after: Rulebook) -> list[Difference]:
    old, new = _by_subject(before), _by_subject(after)
    return [
        Difference(name, old.get(name), new.get(name))
        for name in sorted(old | new, key=lambda name: name.split(".")[0] in BY_FUND)
        if _terms(old.get(name)) != _terms(new.get(name))
    ]


def _terms(parameter: Parameter | None) -> tuple[str | None, str | None] | None:
    return (parameter.value, parameter.rule) if parameter else None


def _by_subject(rulebook: Rulebook) -> dict[str, Parameter]:
    """A service's parameters are named without its fund, so that they are compared if it moves."""
    named = {
        f"services.{service}.fund": Parameter(("funds", name, "services", service), name, None)
        for name, fund in rulebook.funds.items()
        for service in fund.services
    }
    for parameter in parameters(rulebook):
        match parameter.place:
            case ("funds", _, "services", *rest):
                named[".".join(("services", *rest))] = parameter
            case ("sizing", _, "services", *rest):
                named[".".join(("sizing", "services", *rest))] = parameter
            case _:
                named[parameter.name] = parameter
    return named
