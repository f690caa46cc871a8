"""The limits on what a caller may send, and how often."""

import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import ceil
from threading import Lock

from fastapi import Request
from starlette.types import Message

from infra.http.problems import Problem

MAX_PAGE = 1000
MAX_PAGE_BYTES = 8 << 20
# A bid, a vote or an approval is small.
MAX_BYTES_UNLESS_OPERATOR = 1 << 20
_CALLERS_REMEMBERED = 10_000


@dataclass(frozen=True)
class Limits:
    # As for a file. A day's flows for 30,000 accounts take 2 MiB.
    command_bytes: int = 64 << 20
    upload_bytes: int = 512 << 20
    # For each caller, which may use five seconds' worth at once.
    requests_a_second: int = 50
    # For each address. A good credential is never held up by others' bad ones.
    failures_a_second: int = 2
    feeds: int = 8


class Rate:
    """A token bucket for each key."""

    def __init__(self, a_second: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._a_second, self._burst, self._clock = a_second, 5 * a_second, clock
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._lock = Lock()

    def spend(self, key: str) -> None:
        with self._lock:
            now = self._clock()
            left, then = self._buckets.pop(key, (self._burst, now))
            left = min(self._burst, left + (now - then) * self._a_second)
            self._buckets[key] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _CALLERS_REMEMBERED:
                self._buckets.popitem(last=False)
        if left < 1:
            wait = {"Retry-After": str(ceil((1 - left) / self._a_second))}
            raise Problem(429, "too_many_requests", f"the limit is {self._a_second} a second", wait)


class Feeds:
    """The live feeds that each caller has open. Only the event loop touches this."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._open: Counter[str] = Counter()

    @contextmanager
    def opened(self, key: str) -> Iterator[None]:
        if self._open[key] >= self._most:
            detail = f"a caller may have {self._most} feeds open"
            raise Problem(429, "too_many_feeds", detail, {"Retry-After": "5"})
        self._open[key] += 1
        try:
            yield
        finally:
            self._open -= Counter([key])


def within(request: Request, most: int) -> Request:
    """The request, refused as soon as its body is declared, or seen, to pass `most` bytes."""
    too_large = Problem(413, "too_large", f"the limit here is {most:,} bytes")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    seen = 0

    async def receive() -> Message:
        nonlocal seen
        message = await request.receive()
        seen += len(message.get("body", b""))
        if seen > most:
            raise too_large
        return message

    return Request(request.scope, receive)
