"""Seeded defaults, each told twice: tidily, and with its facts late, revised and in disorder."""

from dataclasses import dataclass
from decimal import Decimal
from random import Random

from tests import houses

SURVIVORS = ("ALDER", "BIRCH", "CEDAR")
DEFAULTERS = {"D1": "DAMSON", "D2": "ELDER"}
ACCOUNTS = ("house", "house", "house", "client 1", "client 2")
# Each service's fund, in each edition.
FUNDS = {
    "2025-01": {
        "swapclear": "rates",
        "listed_rates": "rates",
        "forexclear": "forexclear",
        "repoclear": "repoclear",
        "equities": "equities",
    },
    "2013": {"swapclear": "swapclear", "forexclear": "forexclear", "equities": "equities"},
}
AUCTIONED = ("swapclear", "forexclear")


def command(type, **fields):
    return {"type": type, **fields}


def usual_steps(default, insurance):
    return [
        command("certify_default_loss", default=default),
        command("issue_rule19_certificate", default=default, insurance=insurance),
        command("attribute_losses", default=default),
    ]


@dataclass
class History:
    opening: list
    # Each thread keeps its order, and the threads may be woven together in any way.
    early: list
    # A day of haircuts, or a notice, depends on what is known by then, so facts do not cross it.
    between: list
    late: list
    insurance: dict
    is_whole: bool = False

    def tidy(self):
        def in_turn(threads):
            return [each for thread in threads for each in thread]

        return [
            *self.opening,
            *in_turn(self.early),
            *self.between,
            *in_turn(self.late),
            *self._end(),
        ]

    def shuffled(self, random):
        """Each command, and whether it must be accepted."""
        yield from ((each, True) for each in self.opening)
        numbers = dict.fromkeys(self.insurance, 0)
        yield from self._woven(random, self.early, numbers)
        yield from ((each, False) for each in self.between)
        yield from self._woven(random, self.late, numbers)
        yield from ((each, True) for each in self._end(random))

    def _end(self, random=None):
        defaults = list(self.insurance)
        if random:
            random.shuffle(defaults)
        return [step for x in defaults for step in usual_steps(x, self.insurance[x])]

    def _woven(self, random, threads, numbers):
        threads = [list(thread) for thread in threads if thread]
        while threads := [thread for thread in threads if thread]:
            fact = random.choice(threads).pop(0)
            if fact["type"] in ("record_loss", "close_auction"):
                numbers[fact["default"]] += 1
            if fact["type"] == "record_loss" and random.random() < 0.5:
                number = {"default": fact["default"], "loss": numbers[fact["default"]]}
                threads.append([command("revise_loss", **number, amount=fact["amount"])])
                fact = fact | {"amount": amount(random, 400, self.is_whole)}
            yield fact, True
            if random.random() < 0.5:
                default = random.choice(list(self.insurance))
                steps = usual_steps(default, self.insurance[default])[: random.choice((1, 3, 3, 3))]
                yield from ((step, False) for step in steps)
            if random.random() < 0.1:
                yield (
                    command("reattribute_losses", default=random.choice(list(self.insurance))),
                    False,
                )


def amount(random, most, is_whole=False):
    if is_whole:
        return random.randint(1, most)
    return str(Decimal(random.randint(1, most * 100)) / 100)


def history(seed):
    random = Random(seed)
    edition = random.choice(["2025-01", "2025-01", "2013"])
    services = random.sample(sorted(FUNDS[edition]), random.randint(1, 3))
    funds = sorted({FUNDS[edition][service] for service in services})
    defaults = ["D1", "D2"][: random.choice((1, 1, 2))]
    opening = [
        command("adopt_rulebook", edition=edition),
        command("set_fx_rate", base="GBP", quote="USD", rate="1.2637"),
        command("set_fx_rate", base="GBP", quote="EUR", rate="1.1713"),
        command("set_fx_rate", base="EUR", quote="USD", rate="1.0789"),
    ]
    for member in (*SURVIVORS, *(DEFAULTERS[x] for x in defaults)):
        opening.append(command("admit_member", member=member, services=services))
        for service in services:
            its = {"member": member, "amount": amount(random, 60), "paid": True}
            opening.append(command("set_contribution", service=service, **its))
    opening += [command("set_capped_amount", fund=x, amount=amount(random, 20)) for x in funds]
    for default in defaults:
        notice = {"default": default, "member": DEFAULTERS[default], "ground": "5(a)"}
        opening.append(command("issue_default_notice", **notice))

    early, late = [], []
    for default in defaults:
        early.append(_losses(random, default, services))
        for _ in range(random.randint(0, 4)):
            where = {"service": random.choice(services), "account": random.choice(ACCOUNTS)}
            cover = command(
                "record_margin_cover", default=default, **where, amount=amount(random, 90)
            )
            random.choice((early, late)).append([cover])
        for _ in range(random.randint(0, 2)):
            recovery = {"fund": random.choice(funds), "amount": amount(random, 120)}
            random.choice((early, late)).append(
                [command("record_recovery", default=default, **recovery)]
            )
    if edition == "2025-01":
        _calls(random, opening, [x for x in services if x != "repoclear"], (early, late))
    insurance = {
        x: {random.choice(funds): amount(random, 40)} if random.random() < 0.4 else {}
        for x in defaults
    }
    haircuts = []
    if len(defaults) == 1 and "forexclear" in services and random.random() < 0.7:
        where = {"default": "D1", "fund": "forexclear"}
        flows = [{"member": member, "amount": amount(random, 400)} for member in SURVIVORS]
        haircuts = [
            *usual_steps("D1", insurance["D1"])[:2],
            command("start_loss_distribution", **where, expected_loss=10_000),
            command("record_cash_flows", **where, at="2025-06-03", day="2025-06-03", flows=flows),
        ]
    return History(opening, early, haircuts, late, insurance)


def long_history(seed):
    """A survivor defaults in its turn, with calls unpaid. Rates move, and defaults complete."""
    told, random = history(seed), Random(-seed)
    services = next(x["services"] for x in told.opening if x["type"] == "admit_member")
    funds = sorted({FUNDS[told.opening[0]["edition"]][service] for service in services})
    certificates = [x for name, its in told.insurance.items() for x in usual_steps(name, its)[:2]]
    notice = command("issue_default_notice", default="D3", member="CEDAR", ground="5(f)")
    # Cash that a member had before it defaulted is a fact, so recoveries do not cross its notice.
    early = [thread for thread in told.early if thread[0]["type"] != "record_recovery"]
    late = [thread for thread in told.late if thread[0].get("member") != "CEDAR"]
    late += [thread for thread in told.early if thread not in early]
    for type, most in (("record_loss", 90), ("record_margin_cover", 90)):
        its = [{"default": "D3", "service": random.choice(services)} for _ in range(2)]
        late.append([command(type, **x, amount=amount(random, most)) for x in its])
    rates = [command("set_fx_rate", base="GBP", quote="USD", rate=x) for x in ("1.31", "1.12")]
    completion = [command("complete_default_management", default="D1", fund=x) for x in funds]
    if random.random() < 0.5:
        # A recovery is shared at the rates of its day.
        late = [thread for thread in late if thread[0]["type"] != "record_recovery"]
        late.append([rates[0], *completion, rates[1]])
    insurance = told.insurance | {"D3": {}}
    return History(told.opening, early, [*certificates, notice], late, insurance)


def _losses(random, default, services):
    thread = []
    for number in range(random.randint(1, 4)):
        service = random.choice(services)
        if service in AUCTIONED and random.random() < 0.3:
            # The annexes give a gain a place among the losses, so it shares their thread.
            thread.append(
                command("record_gain", default=default, service=service, amount=amount(random, 40))
            )
        if service not in AUCTIONED or random.random() < 0.6:
            where = {"service": service, "account": random.choice(ACCOUNTS)}
            thread.append(
                command("record_loss", default=default, **where, amount=amount(random, 200))
            )
            continue
        auction = {"default": default, "auction": f"sale {number}"}
        ratios = {
            member: {"aip_ratio": random.choice(("0.25", "0.6", "1"))} for member in SURVIVORS
        }
        thread.append(command("open_auction", **auction, service=service, participants=ratios))
        bidders = random.sample(SURVIVORS, random.randint(1, 3))
        for place, member in enumerate(bidders):
            thread.append(command("submit_bid", **auction, member=member, price=-50 - 7 * place))
        thread.append(
            command("close_auction", **auction, winner=bidders[0], loss=amount(random, 200))
        )
    return thread


def _calls(random, opening, services, phases):
    """The whole of each contribution is called at once, and each member pays when it will."""
    for service in services:
        if random.random() < 0.7:
            opening.append(
                command("call_unfunded", default="D1", service=service, expected_reduction=1)
            )
            for each in list(opening):
                is_its = each["type"] == "set_contribution" and each["service"] == service
                if is_its and each["member"] in SURVIVORS and random.random() < 0.85:
                    paid = {"member": each["member"], "amount": each["amount"]}
                    random.choice(phases).append(
                        [command("record_payment", service=service, **paid)]
                    )


def own_history(seed):
    """The same, under a rulebook whose funds have tiers, pools and limits of their own."""
    random = Random(seed)
    is_whole, defaults = random.random() < 0.5, ["D1", "D2"][: random.choice((1, 2, 2))]
    services = {"one": ["x", "y"][: random.choice((1, 2))], "other": ["z"]}
    funds = {name: _own_fund(random, name, its, is_whole) for name, its in services.items()}
    everywhere = [service for its in services.values() for service in its]

    def sum_of(most):
        return amount(random, most, is_whole)

    opening = [command("adopt_rulebook", rulebook=houses.rulebook(funds=funds))]
    for member in (*SURVIVORS, *(DEFAULTERS[x] for x in defaults)):
        opening.append(command("admit_member", member=member, services=everywhere))
        for service in everywhere:
            its = {"member": member, "amount": sum_of(60), "paid": True}
            opening.append(command("set_contribution", service=service, **its))
    sources = (x for its in funds.values() for tier in its["waterfall"] for x in tier["sources"])
    for pool in sorted({x["pool"] for x in sources if "pool" in x}):
        opening.append(command("set_pool", pool=pool, currency="EUR", amount=sum_of(80)))
    for default in defaults:
        notice = {"default": default, "member": DEFAULTERS[default], "ground": "5(a)"}
        opening.append(command("issue_default_notice", **notice))
    facts = []
    for service in everywhere:
        where = {"default": random.choice(defaults), "service": service}
        opening.append(command("call_unfunded", **where, amount=1))
        facts += [[command("settle_calls", service=service)]] * (random.random() < 0.8)
    for default in defaults:
        places = [{"default": default, "service": random.choice(everywhere)} for _ in range(3)]
        kinds = ("market", "auction")
        facts += [
            [
                command("record_loss", **x, kind=random.choice(kinds), amount=sum_of(300))
                for x in places
            ],
            [command("record_margin_cover", **places[0], amount=sum_of(90))],
            [command("record_recovery", default=default, fund="one", amount=sum_of(120))],
        ]
    insurance = {x: {"one": sum_of(40)} for x in defaults}
    return History(opening, facts, [], [], insurance, is_whole)


def _own_fund(random, name, services, is_whole):
    lent = {"pot": "funded", "service": "z" if name == "one" else "x"}
    spare = [*map(houses.pool, ("shared", "also shared", name)), {"layer": "insurance"}, lent]
    sources = [houses.FUNDED, houses.UNFUNDED, *random.sample(spare, random.randint(2, 5))]
    random.shuffle(sources)
    tiers = [{"sources": []}]
    for source in sources:
        if tiers[-1]["sources"] and random.random() < 0.6:
            tiers.append(
                {"sources": []} | ({"kinds": ["auction"]} if random.random() < 0.15 else {})
            )
        tiers[-1]["sources"].append(source)
    period = {"value": "1.3", "days": 30, "counts_funded": random.random() < 0.5}
    unfunded = houses.calls(random.choice(("0.5", 1)), **(period if random.random() < 0.6 else {}))
    units = {"minor_units": 0 if is_whole else 2}
    return houses.fund(*tiers, houses.HOUSE, services=services, unfunded=unfunded, **units)
