"""What goes wrong, and the real SQLite store with a chance of it at every statement."""

from collections import Counter
from contextlib import contextmanager

from domain.core.errors import Unreachable
from infra.store.sqlite import SqliteStore


class Crash(BaseException):
    """The process has died. As with SIGKILL, no handler in it gets to do anything."""


class Weather:
    """One run's luck. Each seed has some kinds of fault and lacks others, so none hides another."""

    CHANCES = {  # noqa: RUF012
        "crash": 0.01,
        "outage": 0.01,
        "failed commit": 0.1,
        "commit in doubt": 0.1,
        "full disk": 0.2,
        "interruption": 0.05,
        "repeated message": 0.15,
        "lost acknowledgement": 0.2,
        "lost topic": 0.01,
        "clock set back": 0.05,
        "backup": 0.1,
        "wrong database": 0.1,
    }

    def __init__(self, random):
        self.random = random
        self.chances = {
            fault: chance * random.choice([0, 0.3, 1, 1]) for fault, chance in self.CHANCES.items()
        }
        self.seen = Counter()
        self.trace = []

    def brings(self, fault, where=""):
        if self.random.random() >= self.chances[fault]:
            return False
        self.seen[fault] += 1
        self.trace.append(f"  {fault} {where}")
        return True

    def clear(self):
        self.chances = dict.fromkeys(self.chances, 0)


class Life:
    """One process, from its start to its death."""

    def __init__(self, name, weather, interrupt):
        self.name, self.weather, self._interrupt = name, weather, interrupt
        self.is_over = False

    def reach(self, step):
        """A point between two steps. Others may run here, the process may die, or a call fail."""
        where = f"in {self.name} {step}"
        if not self.is_over and self.weather.brings("interruption", where):
            self._interrupt()
        if self.is_over or self.weather.brings("crash", where):
            self.is_over = True
            raise Crash
        if self.weather.brings("outage", where):
            raise Unreachable(f"outage {where}")


class FaultyStore(SqliteStore):
    """Each process has its own, with connections of its own to the same file."""

    def __init__(self, path, life, locked):
        super().__init__(f"{path.as_uri()}?mode=rw", path.name)
        self._path, self._life, self._locked = path, life, locked

    def select(self, sql, *values):
        self._life.reach("before a query")
        return super().select(sql, *values)

    def change(self, sql, rows=((),)):
        with self.writing():
            self._life.reach(f"before {sql[:32]}")
            super().change(sql, rows)

    @contextmanager
    def writing(self):
        if self._datastore.joined:
            yield
            return
        life = self._life
        life.reach("before BEGIN")
        with super().writing() as raw:
            # SQLite itself then fails, at whichever statement first needs another page.
            pages = 1 if life.weather.brings("full disk", life.name) else 2**30
            raw.execute(f"PRAGMA max_page_count = {pages}")
            self._locked.add(self._path)
            try:
                yield
                life.reach("before COMMIT")
            finally:
                self._locked.remove(self._path)
            if life.weather.brings("failed commit", life.name):
                raise Unreachable("the commit failed")
        if life.weather.brings("commit in doubt", life.name):
            raise Unreachable("the commit was made, but its answer was lost")
        life.reach("after COMMIT")
