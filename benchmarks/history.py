"""A clearing house's ten years, as commands. The same seed and size give the same history.

Members of very different sizes take some of the five services. Their contributions drift, and
each change is called and then paid: mostly whole on the next day, sometimes in two parts, at
once, or in a settlement run. Exchange rates move. Five members default, two of them badly enough
to reach the survivors' contributions. The size of the history sets how busy each day is.
"""

import json
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

from domain.core.money import written

Json = dict[str, Any]
Place = tuple[str, str]  # a service and a member

MEMBERS = 120
FIRST_DAY, LAST_DAY = date(2015, 1, 5), date(2024, 12, 31)
# Each service's fund, the share of members that take it, and a middling contribution in millions.
SERVICES = {
    "swapclear": ("rates", 0.8, 40),
    "listed_rates": ("rates", 0.2, 3),
    "forexclear": ("forexclear", 0.35, 30),
    "repoclear": ("repoclear", 0.6, 12),
    "equities": ("equities", 0.35, 4),
}
FUNDS = sorted({fund for fund, _, _ in SERVICES.values()})
# The day of each default, and the share of the survivors' contributions that it consumes.
DEFAULTS = {
    date(2016, 6, 27): 0.0,
    date(2018, 9, 11): 0.15,
    date(2020, 3, 16): 0.45,
    date(2022, 3, 8): 0.0,
    date(2023, 10, 2): 0.0,
}
MILLION = 100_000_000  # in minor units


def history(events: int, seed: int = 1, members: int = MEMBERS) -> Iterator[Json]:
    """Commands that give about this many events, and never fewer than the defaults need."""
    house = _House(Random(seed), members)
    days = [FIRST_DAY + timedelta(n) for n in range((LAST_DAY - FIRST_DAY).days + 1)]
    days = [day for day in days if day.weekday() < 5]
    for number, day in enumerate(days, 1):
        if number == 1:
            commands = house.opening()
        elif day in DEFAULTS:
            commands = house.default(DEFAULTS[day])
        else:
            commands = house.routine((events - house.events) / (len(days) - number + 1))
        for second, command in enumerate(commands):
            minute, second = divmod(min(second * 20, 14 * 3600), 60)
            yield command | {"at": f"{day}T{8 + minute // 60:02}:{minute % 60:02}:{second:02}Z"}


def write(commands: Iterable[Json], path: Path) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{json.dumps(command)}\n" for command in commands)
    return path


class _House:
    """Just enough bookkeeping to give commands that the rules will accept."""

    def __init__(self, random: Random, members: int) -> None:
        self.events = 0
        self._random = random
        self._members = [f"BANK{number:03}" for number in range(1, members + 1)]
        self._usual: dict[Place, int] = {}
        # What is held, where it is known: it is not after a default has taken a share.
        self._held: dict[Place, int] = {}
        self._due: dict[Place, int] = {}
        self._defaults = 0

    def opening(self) -> Iterator[Json]:
        yield self._rate()
        for member in self._members:
            services = [name for name, each in SERVICES.items() if self._random.random() < each[1]]
            services = services or ["swapclear"]
            self.events += 1 + len(services)
            yield {"type": "admit_member", "member": member, "services": services}
            size = self._random.lognormvariate(0, 0.9)
            for service in services:
                self._usual[service, member] = round(size * SERVICES[service][2] * MILLION)
                yield self._set((service, member), paid=True)
        yield from self._capped_amounts()

    def routine(self, events: float) -> Iterator[Json]:
        """An ordinary day: yesterday's calls are met, and new ones are made."""
        until = self.events + int(events + self._random.random())
        yield from self._payments()
        places = self._random.sample(list(self._usual), len(self._usual))
        while self.events < until:
            if not places or self._random.random() < 0.02:
                yield self._rate()
            else:
                place = places.pop()
                yield self._set(place, place not in self._held or self._random.random() < 0.1)

    def default(self, depth: float) -> Iterator[Json]:
        yield from self._payments()
        self._defaults += 1
        default = {"default": f"D{self._defaults}"}
        member = self._members.pop(self._random.randrange(len(self._members)))
        own = {s: self._usual.pop((s, member)) for s in SERVICES if (s, member) in self._usual}
        yield {"type": "issue_default_notice", **default, "member": member, "ground": "5(a)"}
        for service, contribution in own.items():
            others = sum(each for place, each in self._usual.items() if place[0] == service)
            loss = 10 * contribution + (round(depth * others) + 21 * MILLION if depth else 0)
            where = default | {"service": service}
            yield {
                "type": "record_margin_cover",
                **where,
                "amount": written(19 * contribution // 2),
            }
            yield {"type": "record_loss", **where, "amount": written(loss)}
        for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
            yield {"type": step, **default}
        if depth > 0.4:
            for service in own:
                yield {"type": "call_unfunded", **default, "service": service}
                yield {"type": "settle_calls", "service": service}
        for fund in sorted({SERVICES[service][0] for service in own}):
            yield {"type": "complete_default_management", **default, "fund": fund}
        yield from self._capped_amounts()
        self.events += 6 + 8 * len(own)
        if depth:
            self._held = {}

    def _set(self, place: Place, paid: bool) -> Json:
        # Contributions are rounded to the thousand, and tend to grow.
        amount = round(self._usual[place] * self._random.uniform(0.9, 1.1), -5)
        self._usual[place] += self._usual[place] // 2000
        if not paid:
            self._due[place] = int(amount) - self._held[place]
        self._held[place] = int(amount)
        self.events += 1 + paid
        command = {"type": "set_contribution", "service": place[0], "member": place[1]}
        return command | {"amount": written(int(amount))} | ({"paid": True} if paid else {})

    def _payments(self) -> Iterator[Json]:
        """Members pay their own calls. What is owed to them goes out in one run a service."""
        due, self._due = self._due, {}
        for (service, member), amount in due.items():
            first = amount // 2 if self._random.random() < 0.1 else amount
            for part in (first, amount - first):
                if part > 0:
                    self.events += 1
                    payment = {"service": service, "member": member, "amount": written(part)}
                    yield {"type": "record_payment", **payment}
        for service in sorted({service for (service, _), amount in due.items() if amount < 0}):
            self.events += 1
            yield {"type": "settle_calls", "service": service}

    def _capped_amounts(self) -> Iterator[Json]:
        for fund in FUNDS:
            self.events += 1
            yield {"type": "set_capped_amount", "fund": fund, "amount": written(20 * MILLION)}

    def _rate(self) -> Json:
        self.events += 1
        rate = f"1.{self._random.randrange(1500, 4500)}"
        return {"type": "set_fx_rate", "base": "GBP", "quote": "USD", "rate": rate}
