"""How a file differs from what the log has of it."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from consumers.runs.memory import Line, Logged
from consumers.runs.standing import Standing


@dataclass(frozen=True)
class Comparison:
    """Lines count from 0. One that has moved is removed from one place, and new in another."""

    logged: list[Logged]
    # By line: the command that it is, or that it has taken the place of.
    same: dict[int, Logged]
    edited: dict[int, Logged]
    # Each with the line that now comes where it was.
    removed: list[tuple[Logged, int]]

    @property
    def displaced(self) -> list[tuple[Logged, int]]:
        return [*((each, at) for at, each in self.edited.items()), *self.removed]


def compare(standing: Standing, logged: list[Logged], lines: Sequence[Line]) -> Comparison:
    comparison = _compare(standing, logged, lines)
    # A difference may have been put right since, by a correction from anywhere.
    differing = {each for each, _ in comparison.displaced}
    if not differing:
        return comparison
    digests = {line.digest for line in lines}
    present = [standing.refreshed(x, digests) if x in differing else x for x in logged]
    if not comparison.same:
        # With nothing left of its last version, the file may be in use afresh. Only that version
        # is its to correct, and not all the others that have had the name.
        present = [each for each in present if each and not each.left_behind]
    if present == logged:
        return comparison
    return _compare(standing, list(filter(None, present)), lines)


def moved(comparison: Comparison, lines: Sequence[Line]) -> dict[int, Logged]:
    """By line: the commands that are unchanged, but elsewhere in the file."""
    displaced: dict[tuple[str, str], list[Logged]] = defaultdict(list)
    for each, _ in reversed(comparison.displaced):
        displaced[each.key, each.digest].append(each)
    others = ((at, line) for at, line in enumerate(lines) if at not in comparison.same)
    return {at: found.pop() for at, x in others if (found := displaced.get((x.key, x.digest)))}


def _compare(standing: Standing, logged: list[Logged], lines: Sequence[Line]) -> Comparison:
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
            candidates = by_type[(standing.content(each.id) or {}).get("type", "")]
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
