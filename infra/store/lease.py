"""The right to do a job, which one process has at a time."""

import time
from abc import ABC, abstractmethod
from contextlib import suppress
from threading import Event, RLock, Thread

from domain.core.errors import Unreachable
from infra.store.sql import SqlStore

# A step may outlast the lease, which a thread renews meanwhile. One this long is taken for hung.
LONGEST_STEP_SECONDS = 600


class Lease(ABC):
    """It is lost at once by dying, and after `seconds` by being frozen or cut off."""

    def __init__(self, job: str, seconds: float) -> None:
        self.job, self.seconds = job, seconds
        self._lock = RLock()
        self._asked = 0.0
        # While the lease is held: what tells the renewing thread to end.
        self._ended: Event | None = None

    def is_held(self) -> bool:
        """Take it if it is free, and say whether this process has it."""
        with self._lock:
            self._asked = time.monotonic()
            if self._is_kept():
                return True
            try:
                if self._take():
                    self._ended = Event()
                    Thread(target=self._keep, args=[self._ended], daemon=True).start()
            except Unreachable:
                self.close()
                raise
            return self._ended is not None

    def check(self) -> None:
        """Stop work that began under a lease that has since been lost."""
        if not self._is_kept():
            raise Unreachable("the lease ran out, so another process may have taken over")

    def fence(self, store: SqlStore) -> None:
        """As `check`, at the start of a transaction that writes to the store."""
        self.check()

    def close(self) -> None:
        """Give it up. It may be taken again."""
        with self._lock:
            if self._ended:
                self._ended.set()
            self._ended = None
            self._release()

    def _is_kept(self) -> bool:
        with self._lock:
            if self._ended:
                with suppress(Unreachable):
                    if self._renew():
                        return True
                self.close()
            return False

    def _keep(self, ended: Event) -> None:
        while not ended.wait(self.seconds / 5):
            if time.monotonic() - self._asked < LONGEST_STEP_SECONDS:
                self._is_kept()

    @abstractmethod
    def _take(self) -> bool: ...

    @abstractmethod
    def _renew(self) -> bool:
        """False, or `Unreachable`, if it has been lost."""

    @abstractmethod
    def _release(self) -> None: ...
