"""A set of positions in the log, held as runs."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

# The first and last positions of a run.
Span = tuple[int, int]


class Spans:
    def __init__(self, spans: Iterable[Span] = ()) -> None:
        self._spans: list[Span] = []
        for first, last in sorted(spans):
            if self._spans and first <= self._spans[-1][1] + 1:
                start, end = self._spans.pop()
                self._spans.append((start, max(end, last)))
            else:
                self._spans.append((first, last))

    def __iter__(self) -> Iterator[Span]:
        return iter(self._spans)

    def __bool__(self) -> bool:
        return bool(self._spans)

    def __contains__(self, position: int) -> bool:
        return self.around(position) is not None

    def around(self, position: int) -> Span | None:
        index = bisect_right(self._spans, position, key=lambda span: span[0])
        return self._spans[index - 1] if index and position <= self._spans[index - 1][1] else None

    def gaps(self, after: int, up_to: int | None) -> Iterator[tuple[int, int | None]]:
        """The stretches between two positions that are not in the set, as `after` and `up_to`."""
        for first, last in self._spans:
            if up_to is not None and first > up_to:
                break
            if first - 1 > after:
                yield after, first - 1
            after = max(after, last)
        if up_to is None or up_to > after:
            yield after, up_to
