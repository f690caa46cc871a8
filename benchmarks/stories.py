"""Defaults of real size, as commands. Every name and amount is invented.

Each story strains one part of a default. The same size gives the same commands.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from random import Random
from typing import Any

from benchmarks.history import MILLION, Json
from domain.core.money import pro_rata, written

Commands = Iterator[Json]

DEFAULT, SERVICE, FUND = {"default": "D1"}, {"service": "swapclear"}, {"fund": "rates"}
IN_SERVICE, IN_FUND = DEFAULT | SERVICE, DEFAULT | FUND
CURRENCIES = ("USD", "EUR", "GBP", "JPY", "CHF", "AUD", "CAD", "SEK", "NOK", "DKK", "PLN", "CZK")
POOLS = [
    {"currency": x, "product": product} for product in ("irs", "inflation") for x in CURRENCIES
]


@dataclass(frozen=True)
class Size:
    clients: int = 4000
    portfolios: int = 50
    accounts: int = 30_000
    members: int = 150
    days: int = 10

    def times(self, factor: float) -> "Size":
        """The members and the days stay as they are."""
        sizes = {
            x: max(1, round(getattr(self, x) * factor))
            for x in ("clients", "portfolios", "accounts")
        }
        return replace(self, **sizes)


def _do(type: str, about: Json, **fields: Any) -> Json:
    return {"type": type, **about, **fields}


def _weekdays(day: date) -> Iterator[str]:
    while True:
        if day.weekday() < 5:
            yield day.isoformat()
        day += timedelta(1)


class Story:
    """The first member defaults on a fund of six billion."""

    def __init__(self, size: Size) -> None:
        self._size, self._random = size, Random(1)
        members = [f"BANK{number:04}" for number in range(size.members)]
        self._defaulter, *self._survivors = members
        self._clients = [f"CLIENT-{number:06}" for number in range(size.clients)]
        weights = {x: round(1000 * self._random.lognormvariate(0, 0.7)) + 1 for x in members}
        self._contributions = pro_rata(6000 * MILLION, weights)
        self._held = sum(self._contributions[x] for x in self._survivors)
        self._days = _weekdays(date(2025, 6, 11))

    def losses(self) -> Commands:
        """Each client account's loss reaches the members."""
        yield from self._notice()
        yield self._loss(500 * MILLION)
        yield from self._client_losses(500 * MILLION)
        yield from self._waterfall()

    def late(self) -> Commands:
        """Then each client's cover is realised late."""
        yield from self.losses()
        yield from self._client_cover(200 * MILLION)
        yield _do("reattribute_losses", DEFAULT)

    def fall(self) -> Commands:
        """Or the house account's loss is revised to nothing."""
        yield from self.losses()
        yield _do("revise_loss", DEFAULT, loss=1, amount=0)

    def sales(self) -> Commands:
        """House portfolios are auctioned at a loss."""
        yield from self._notice()
        yield from self._auctions(400 * MILLION + self._held // 2)
        yield from self._waterfall()

    def flows(self) -> Commands:
        """A loss is distributed over the margin accounts."""
        yield from self._notice()
        yield from self._distribution(0)

    def omnibus(self) -> Commands:
        """One omnibus account's balance goes back to its clients."""
        account, clients = {"account": "OMNI"}, self._clients
        yield from self._notice()
        yield _do(
            "register_account", IN_SERVICE | account, kind="identified_omnibus", clients=clients
        )
        yield _do("record_margin_cover", IN_SERVICE | account, amount=250_000 * len(clients))
        yield _do("close_out_account", DEFAULT | account, reason="No backup member")
        yield _do("certify_net_sums", DEFAULT, accounts=["OMNI"])
        balances = {x: self._random.randrange(100_000, 400_000) for x in clients}
        yield _do("return_client_entitlement", DEFAULT | account, balances=balances)

    def netsums(self) -> Commands:
        """Client accounts that end in credit are certified, and paid."""
        yield from self._notice()
        yield from self._closed_out(2 * MILLION * len(self._clients))
        yield from self._client_losses(MILLION * len(self._clients))
        yield _do("certify_default_loss", DEFAULT)
        yield _do("certify_net_sums", DEFAULT)
        yield from (_do("return_client_entitlement", DEFAULT, account=x) for x in self._clients)

    def pooled(self) -> Commands:
        """Client accounts that have been closed out are auctioned together."""
        yield from self._notice()
        yield from self._closed_out(500 * MILLION)
        yield from self._auctions(900 * MILLION + 2 * self._held // 5, pooled=True)
        yield from self._waterfall()

    def whole(self) -> Commands:
        """From the notice to a recovery."""
        yield from self._notice()
        yield self._loss(500 * MILLION)
        yield from self._closed_out(500 * MILLION)
        yield from self._client_losses(1000 * MILLION)
        yield from self._waterfall()
        yield from self._auctions(self._held // 2)
        yield from self._waterfall()
        yield _do("revise_loss", DEFAULT, loss=1, amount=written(200 * MILLION))
        yield _do("record_margin_cover", IN_SERVICE, amount=written(100 * MILLION))
        yield _do("reattribute_losses", DEFAULT)
        yield _do("certify_net_sums", DEFAULT)
        yield from self._distribution(self._held // 2 + 600 * MILLION)
        yield _do("end_loss_distribution", IN_FUND)
        yield self._loss(500 * MILLION)
        yield from self._waterfall()
        yield from self._closure()
        yield _do("record_recovery", IN_FUND, at="2026-11-02", amount=written(4000 * MILLION))

    def _notice(self) -> Commands:
        for member in self._contributions:
            yield _do("admit_member", {"member": member}, at="2025-06-02", services=["swapclear"])
        for member, amount in self._contributions.items():
            yield _do("set_contribution", SERVICE, member=member, amount=written(amount), paid=True)
        yield _do("set_capped_amount", FUND, amount=written(40 * MILLION))
        member = self._defaulter
        yield _do("issue_default_notice", DEFAULT, at="2025-06-10", member=member, ground="5(f)")
        yield _do("record_margin_cover", IN_SERVICE, amount=written(300 * MILLION))

    def _loss(self, amount: int, **fields: str) -> Json:
        return _do("record_loss", IN_SERVICE, amount=written(amount), **fields)

    def _waterfall(self) -> Commands:
        for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
            yield _do(step, DEFAULT)

    def _among_clients(self, total: int) -> dict[str, int]:
        return pro_rata(total, {x: self._random.randrange(850, 1150) for x in self._clients})

    def _client_losses(self, total: int) -> Commands:
        return (self._loss(x, account=client) for client, x in self._among_clients(total).items())

    def _client_cover(self, total: int) -> Commands:
        for client, amount in self._among_clients(total).items():
            yield _do("record_margin_cover", IN_SERVICE, account=client, amount=written(amount))

    def _closed_out(self, cover: int) -> Commands:
        yield from (_do("register_account", IN_SERVICE, account=x) for x in self._clients)
        yield from self._client_cover(cover)
        for client in self._clients:
            yield _do("close_out_account", DEFAULT, account=client, reason="No backup member")

    def _auctions(self, total: int, *, pooled: bool = False) -> Commands:
        random, count = self._random, 1 if pooled else self._size.portfolios
        risks = {
            member: [pool | {"amount": random.randrange(10**6, 10**8)} for pool in POOLS[:count]]
            for member in self._survivors
        }
        yield _do("record_member_risks", IN_SERVICE, risks=risks)
        whose = {"accounts": {x: random.randrange(1, 9) for x in self._clients}} if pooled else {}
        for number in range(count):
            pool = POOLS[number % len(POOLS)] | whose
            yield _do("form_portfolio", IN_SERVICE | pool, portfolio=f"P{number}", risk=10**7)
        for number in range(count):
            auction, loss = {"auction": f"A{number}"}, total // count
            yield _do("open_auction", IN_SERVICE | auction, portfolio=f"P{number}")
            bidders = random.sample(self._survivors, len(self._survivors) * 9 // 10)
            for place, member in enumerate(bidders):
                price = written(-loss - loss * place // 1000)
                yield _do("submit_bid", DEFAULT | auction, member=member, price=price)
            yield _do("close_auction", DEFAULT | auction, winner=bidders[0], loss=written(loss))

    def _distribution(self, lost: int) -> Commands:
        """The loss goes a billion beyond all resources, and then grows each day."""
        net = 2 * self._held + 1400 * MILLION
        yield self._loss(net - lost)
        yield from self._waterfall()
        yield _do("call_unfunded", IN_SERVICE)
        yield _do("settle_calls", SERVICE, at="2025-06-11")
        yield _do("attribute_losses", DEFAULT)
        yield _do("start_loss_distribution", IN_FUND)
        for number, day in zip(range(self._size.days), self._days, strict=False):
            if number:
                net = (100 + number) * MILLION
                yield self._loss(net, at=day)
                yield _do("certify_default_loss", DEFAULT)
                yield _do("issue_rule19_certificate", DEFAULT)
            yield _do("record_cash_flows", IN_FUND, at=day, day=day, flows=self._flows(net))

    def _flows(self, net: int) -> list[Json]:
        moves = [round(self._random.gauss(0, 2 * MILLION)) for _ in range(self._size.accounts)]
        shift, survivors = (net - sum(moves)) // len(moves), self._survivors
        return [
            {
                "member": survivors[number % len(survivors)],
                "account": f"CLIENT-{number:06}",
                "amount": written(move + shift),
            }
            for number, move in enumerate(moves)
        ]

    def _closure(self) -> Commands:
        yield _do("invite_voluntary_payments", IN_FUND)
        next(self._days)
        yield _do("determine_insufficient_resources", IN_FUND, at=next(self._days))
        # In pairs, so that the close-out nets to nothing.
        close_outs = [-20_000_000, 20_000_000] * (len(self._survivors) // 2) + [0]
        accounts = [
            {"member": member, "close_out": amount, "cash_margin": 50_000_000}
            for member, amount in zip(self._survivors, close_outs, strict=False)
        ]
        yield _do("close_service", IN_FUND, at=next(self._days), accounts=accounts)
        yield _do("pay_closure_instalment", FUND)
        yield _do("complete_default_management", IN_FUND)


STORIES: dict[str, Callable[[Story], Commands]] = {
    name: story for name, story in vars(Story).items() if not name.startswith("_")
}


def story(name: str, size: Size) -> Commands:
    """Each command has its own id and time, so that any run of them can be given by itself."""
    at = None
    for number, command in enumerate(STORIES[name](Story(size))):
        at = command.get("at", at)
        yield command | {"id": f"c{number}", "at": at}
