"""How a file differs from what the log has of it."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from consumers.log.store import Store
from consumers.runs.memory import Line, Logged
from consumers.runs.standing import as_it_stands, content_of


@dataclass(frozen=True)
class Comparison:
    """Lines count from 0. One that has moved is removed from one place, and new in another."""

    logged: list[Logged]
    # By line: the command that it is, or that it has taken the place of.
    same: dict[int, Logged]
    edited: dict[int, Logged]
    # Each with the line that now comes where it was.
    removed: list[tuple[Logged, int]]


def compare(store: Store, logged: list[Logged], lines: Sequence[Line]) -> Comparison:
    comparison = _compare(store, logged, lines)
    # A difference may have been put right since, by a correction from anywhere.
    differing = {*comparison.edited.values(), *(each for each, _ in comparison.removed)}
    present = [as_it_stands(store, each) if each in differing else each for each in logged]
    return comparison if present == logged else _compare(store, list(filter(None, present)), lines)


def gone(comparison: Comparison, lines: Sequence[Line]) -> Iterator[tuple[Logged, int]]:
    """The logged commands that are now nowhere in the file, each with its nearest line."""
    elsewhere = Counter(
        (line.key, line.digest) for at, line in enumerate(lines) if at not in comparison.same
    )
    for each, at in (*((x, at) for at, x in comparison.edited.items()), *comparison.removed):
        elsewhere[each.key, each.digest] -= 1
        if elsewhere[each.key, each.digest] < 0:
            yield each, at


def _compare(store: Store, logged: list[Logged], lines: Sequence[Line]) -> Comparison:
    found = Comparison(logged, {}, {}, [])
    for is_equal, old, new in _blocks([x.key for x in logged], [x.key for x in lines]):
        if is_equal:
            for each, at in zip(logged[old.start : old.stop], new, strict=True):
                (found.same if each.digest == lines[at].digest else found.edited)[at] = each
            continue
        # An edit keeps a command's type, and the commands' order.
        by_type: dict[str, deque[int]] = defaultdict(deque)
        for at in new:
            by_type[lines[at].command.type].append(at)
        start = new.start
        for each in logged[old.start : old.stop]:
            candidates = by_type[content_of(store, each.id).get("type", "")]
            while candidates and candidates[0] < start:
                candidates.popleft()
            if candidates:
                found.edited[candidates[0]], start = each, candidates[0] + 1
            else:
                found.removed.append((each, start))
    return found


def _blocks(old: list[str], new: list[str]) -> Iterator[tuple[bool, range, range]]:
    """Stretches that are equal and that are not. Most files only grow, and need no search."""
    shorter = min(len(old), len(new))
    start = next((at for at in range(shorter) if old[at] != new[at]), shorter)
    yield True, range(start), range(start)
    if start < len(old):
        for tag, *ends in SequenceMatcher(None, old[start:], new[start:]).get_opcodes():
            a, b, c, d = (start + end for end in ends)
            yield tag == "equal", range(a, b), range(c, d)
