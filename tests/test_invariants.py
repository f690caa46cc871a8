"""Random sequences of commands, checked against books that the test keeps for itself."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from tests.house import House
from tests.invariants import check_state, total

FUND_OF = {
    "swapclear": "rates",
    "listed_rates": "rates",
    "forexclear": "forexclear",
    "repoclear": "repoclear",
    "equities": "equities",
}
MEMBERS = ("A", "B", "C", "D", "E")
# Two dollars to the pound and even numbers of cents would hide rounding, so neither is used.
RATE = Decimal("1.2637")

members = st.sampled_from(MEMBERS)
services = st.sampled_from(sorted(FUND_OF))
amounts = st.decimals("0.01", "300", places=2)
accounts = st.sampled_from(["house", "house", "client"])
choice = st.integers(0, 99)


def in_pounds(amount, fund):
    return Decimal(amount) / (RATE if fund == "forexclear" else 1)


class Defaults(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.house = House()
        self.day = date(2025, 6, 2)
        self.joined = {}
        self.defaults = {}
        self.brought_in = Decimal(0)  # in pounds
        self.conversions = 0
        self.limit = {}
        # The defaults that came before a fund's Capped Amount was last set.
        self.too_soon = {}
        self.past = {}

    def submit(self, type, **fields):
        before = self.house.state()
        outcome = self.house.submit(type, at=self.day.isoformat(), **fields)
        self.state = self.house.state()
        if outcome.status == "refused":
            assert self.state == before
        self.past[self.state["position"]] = self.state
        return before if outcome.status == "accepted" else None

    def held(self, state):
        """All money in the house, and all that has met a loss, in pounds."""
        pots = (
            in_pounds(member[pot], service["fund"])
            for service in state["services"].values()
            for member in service["members"].values()
            for pot in ("funded", "unfunded")
        )
        capped = (in_pounds(x["capped_amount"], name) for name, x in state["funds"].items())
        spent = (
            in_pounds(amount, name)
            for default in state["defaults"].values()
            for name, fund in default["funds"].items()
            for layer, amount in fund["applied"].items()
            if layer not in ("margin_cover", "insurance")
        )
        return total([*pots, *capped, *spent])

    def owed(self, state, service):
        return total(x["due"] for x in state["services"][service]["members"].values())

    def pick(self, choice):
        default = sorted(self.defaults)[choice % len(self.defaults)]
        its_services = self.joined[self.defaults[default]]
        return default, its_services[choice // 7 % len(its_services)]

    @initialize(
        joined=st.fixed_dictionaries(
            {member: st.dictionaries(services, amounts, min_size=1) for member in MEMBERS}
        )
    )
    def open(self, joined):
        self.submit("set_fx_rate", base="GBP", quote="USD", rate=RATE)
        for member, contributions in joined.items():
            self.joined[member] = sorted(contributions)
            for service, amount in contributions.items():
                self.house.join(service, **{member: amount})
                self.brought_in += in_pounds(amount, FUND_OF[service])
        self.declare_default("A")

    @rule(days=st.sampled_from([1, 40]))
    def time_passes(self, days):
        self.day += timedelta(days)

    @rule(service=services, member=members, amount=amounts)
    def set_contribution(self, service, member, amount):
        self.submit("set_contribution", service=service, member=member, amount=amount)

    @rule(service=services)
    def settle_calls(self, service):
        before = self.submit("settle_calls", service=service)
        paid = self.owed(before, service) - self.owed(self.state, service)
        self.brought_in += in_pounds(paid, FUND_OF[service])

    @rule(service=services, member=members, amount=st.decimals("0.01", "20", places=2))
    def record_payment(self, service, member, amount):
        if self.submit("record_payment", service=service, member=member, amount=amount):
            self.brought_in += in_pounds(amount, FUND_OF[service])

    @rule(service=services, amount=amounts)
    def set_capped_amount(self, service, amount):
        fund = FUND_OF[service]
        before = self.submit("set_capped_amount", fund=fund, amount=amount)
        self.too_soon[fund] = set(self.defaults)
        self.brought_in += in_pounds(amount - Decimal(before["funds"][fund]["capped_amount"]), fund)

    @precondition(lambda self: len(self.defaults) < 3)
    @rule(member=members)
    def declare_default(self, member):
        name = f"D{len(self.defaults)}"
        if self.submit("issue_default_notice", default=name, member=member, ground="5(a)"):
            self.defaults[name] = member
            self.limit[name] = Counter()
            for service in self.state["services"].values():
                for other, each in service["members"].items():
                    self.limit[name][service["fund"], other] += 2 * Decimal(each["determined"])

    @rule(choice=choice, amount=amounts, account=accounts)
    def record_margin_cover(self, choice, amount, account):
        default, service = self.pick(choice)
        self.submit(
            "record_margin_cover", default=default, service=service, amount=amount, account=account
        )

    @rule(choice=choice, amount=amounts, account=accounts, times=st.sampled_from([1, 5]))
    def record_loss(self, choice, amount, account, times):
        default, service = self.pick(choice)
        self.submit(
            "record_loss", default=default, service=service, amount=amount * times, account=account
        )

    @rule(choice=choice, insured=st.none() | amounts, skip=st.sampled_from([0, 0, 0, 1, 2]))
    def certify_and_attribute(self, choice, insured, skip):
        default, service = self.pick(choice)
        if skip != 1:
            assert self.submit("certify_default_loss", default=default)
            self.conversions += 20
        if skip != 2:
            insurance = {FUND_OF[service]: insured} if insured else {}
            self.submit("issue_rule19_certificate", default=default, insurance=insurance)
        if before := self.submit("attribute_losses", default=default):
            self.check_order(default, before)

    @rule(choice=choice, expected=st.none() | st.sampled_from(["0.3", "1"]), paid=st.booleans())
    def call_unfunded(self, choice, expected, paid):
        default, service = self.pick(choice)
        self.submit("call_unfunded", default=default, service=service, expected_reduction=expected)
        if paid:
            self.settle_calls(service)

    def check_order(self, name, before):
        """No layer was used while one above it had anything left."""
        default = self.state["defaults"][name]
        for fund, after in default["funds"].items():
            earlier = before["defaults"][name]["funds"][fund]["applied"]
            used = {x for x, now in after["applied"].items() if Decimal(now) > Decimal(earlier[x])}
            used -= {"margin_cover", "defaulter_contribution"}
            if used:
                assert all(Decimal(each["surplus"]) == 0 for each in default["funds"].values())
                for service in self.state["services"].values():
                    own = service["members"].get(default["member"], {})
                    assert total([own.get("funded", 0), own.get("unfunded", 0)]) == 0
            if name != min(self.defaults):
                continue  # An earlier default may have a place kept at what is left.
            is_beyond = used - {"capped_amount"} or Decimal(after["uncovered"])
            if is_beyond and name not in self.too_soon.get(fund, ()):
                assert Decimal(self.state["funds"][fund]["capped_amount"]) == 0
            if "unfunded" in used:
                self.check_funded_is_spent(name, fund)

    def check_funded_is_spent(self, name, fund):
        """Only a member that has met its funded limit, or is in default, may still hold any."""
        borne = self.state["defaults"][name]["funds"][fund]["borne"]
        for service in self.state["services"].values():
            for member, each in service["members"].items():
                if service["fund"] == fund and member not in self.defaults.values():
                    assert Decimal(each["funded"]) == 0 or member in borne

    @invariant()
    def money_is_conserved(self):
        check_state(self.state)
        # A conversion rounds to the penny. Without one, the test's own division is all that errs.
        slack = Decimal("0.01") * self.conversions * self.has_converted() + Decimal("1e-15")
        brought_in = self.brought_in + self.from_the_house() + self.from_cover()
        assert abs(self.held(self.state) - brought_in) <= slack

    def from_cover(self):
        """A Defaulter's cover pays its unpaid calls."""
        events = self.house.events("cover_set_against_debt")
        return total(in_pounds(event["amount"], event["fund"]) for event in events)

    def from_the_house(self):
        """Once a Capped Amount is set afresh, an earlier default deals with the house itself."""
        events = (*self.house.events("capped_amount_paid"), *self.house.events("resource_restored"))
        return total(
            sign * in_pounds(posting["amount"], event["fund"])
            for event in events
            for posting in event["postings"]
            for side, sign in (("source", 1), ("target", -1))
            if posting[side].endswith("/house")
        )

    def has_converted(self):
        funds = (default["funds"] for default in self.state["defaults"].values())
        return any("forexclear" in each and len(each) > 1 for each in funds)

    @invariant()
    def nobody_pays_beyond_its_limit(self):
        for name, default in self.state["defaults"].items():
            for fund, figures in default["funds"].items():
                assert default["member"] not in figures["borne"]
                for member, borne in figures["borne"].items():
                    assert Decimal(borne) <= self.limit[name][fund, member]

    def teardown(self):
        self.house.check()
        for position in sorted(self.past)[::9]:
            assert self.house.backstop.replay(position=position) == self.past[position]
        self.house.backstop.close()


TestDefaults = Defaults.TestCase
TestDefaults.settings = settings(max_examples=40, stateful_step_count=40)
