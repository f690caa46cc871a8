"""Random commands from a spent fund onwards, under each method, with every figure checked."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.house import House
from tests.invariants import check_state, total

MEMBERS = ("A", "B", "C")
DEFAULTERS = ("margin_cover", "defaulter_contribution")

amounts = st.decimals("0.01", "150", places=2)
signed = st.decimals("-100", "250", places=2)
members = st.sampled_from(MEMBERS)


def step(name, **fields):
    return st.tuples(st.just(name), st.fixed_dictionaries(fields))


flows = step("flows", amounts=st.tuples(signed, signed, signed), paid=st.booleans())
revision = step("revise_loss", loss=st.integers(1, 2), amount=st.decimals("0", "400", places=2))
steps = st.one_of(
    *[flows, revision] * 2,
    step("lose", amount=amounts),
    step("cover", amount=amounts),
    step("volunteer", member=members, amount=amounts),
    step("ballot", votes=st.tuples(*[st.booleans()] * 3)),
    step("record_recovery", amount=amounts),
    step("record_charge_payment", member=members),
    step("record_insurance_failure"),
    step("second_default", amount=amounts),
    step("complete"),
    step("close", amounts=st.tuples(signed, signed), margin=amounts),
)


class Run:
    """Any command may be refused. Each must leave the books sound."""

    def __init__(self, edition, service, loss):
        self.house = house = House()
        self.service, self.day, self.recovered = service, date(2025, 6, 10), 0
        house.do("adopt_rulebook", edition=edition)
        house.do("set_fx_rate", base="GBP", quote="EUR", rate=1)
        house.join(service, A="50.01", B="29.99", C="20.03", D=7)
        house.default("D", at=self.day.isoformat())
        self.fund = house.state()["services"][service]["fund"]
        # An older edition has a Capped Amount of 20 million from the start.
        self.base = 0 if edition == "2025-01" else 20_000_000
        house.do("record_loss", default="D1", service=service, amount=self.base + loss)
        house.do("certify_default_loss", default="D1")
        house.do("issue_rule19_certificate", default="D1", insurance={self.fund: 11})
        house.do("attribute_losses", default="D1")
        house.do("call_unfunded", default="D1", service=service)
        house.do("settle_calls", service=service)
        house.do("attribute_losses", default="D1")
        house.do("start_loss_distribution", default="D1", fund=self.fund)

    def submit(self, type, **fields):
        outcome = self.house.submit(type, at=self.day.isoformat(), **fields)
        return outcome.status == "accepted"

    def in_fund(self, type, default="D1", **fields):
        return self.submit(type, default=default, fund=self.fund, **fields)

    def next_day(self):
        self.day += timedelta(days=3 if self.day.weekday() == 4 else 1)

    def survivors(self):
        defaulters = {each["member"] for each in self.house.state()["defaults"].values()}
        return [member for member in MEMBERS if member not in defaulters]

    def flows(self, amounts, paid):
        self.next_day()
        rows = [{"member": m, "amount": x} for m, x in zip(self.survivors(), amounts, strict=False)]
        day = {"day": self.day.isoformat(), "flows": rows}
        if not self.in_fund("record_cash_flows", **day, paid=paid):
            self.in_fund("record_cash_flows", **day)

    def attribute(self, default="D1"):
        for type in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
            self.submit(type, default=default)

    def lose(self, amount, default="D1"):
        self.submit("record_loss", default=default, service=self.service, amount=amount)
        self.attribute(default)

    def cover(self, amount):
        self.submit("record_margin_cover", default="D1", service=self.service, amount=amount)
        self.submit("reattribute_losses", default="D1")

    def revise_loss(self, loss, amount):
        self.submit("revise_loss", default="D1", loss=loss, amount=amount + self.base * (loss == 1))
        self.attribute()

    def volunteer(self, member, amount):
        self.in_fund("invite_voluntary_payments")
        self.in_fund("record_voluntary_payment", member=member, amount=amount)

    def ballot(self, votes):
        self.in_fund("open_ballot")
        for member, vote in zip(MEMBERS, votes, strict=True):
            self.in_fund("cast_vote", member=member, in_favour=vote)
        self.in_fund("close_ballot")

    def record_recovery(self, amount):
        self.recovered += amount * self.in_fund("record_recovery", amount=amount)

    def second_default(self, amount):
        self.submit("issue_default_notice", default="D2", member="C", ground="5(f)")
        self.lose(self.base + amount, "D2")
        self.in_fund("start_loss_distribution", "D2")

    def complete(self):
        self.in_fund("complete_default_management")
        self.in_fund("return_distribution_surplus")
        self.submit("return_unfunded", default="D1", service=self.service, paid=True)
        self.submit("return_surplus", default="D1")

    def close(self, amounts, margin):
        self.in_fund("end_loss_distribution")
        self.next_day()
        self.in_fund("determine_insufficient_resources", without_invitation=True)
        self.next_day()
        values = [*amounts, -sum(amounts)]
        values[0] += self.house.waterfall(self.fund)["uncovered"] - margin
        rows = [
            {"member": member, "close_out": x, "cash_margin": margin, "margin_at_default": margin}
            for member, x in zip(self.survivors(), values, strict=False)
        ]
        if self.in_fund("close_service", accounts=rows):
            self.submit("pay_closure_instalment", fund=self.fund)
            self.submit("write_off_closure_sum", fund=self.fund, member="B")
            self.settle_net_sums()

    def settle_net_sums(self):
        for member in MEMBERS:
            self.submit("record_closure_payment", fund=self.fund, member=member)
        self.submit("pay_closure_instalment", fund=self.fund)

    def late_cover(self):
        return total(each["recovered"] for each in self.house.events("late_cover_applied"))

    def check(self):
        state = self.house.state()
        check_state(state)
        figures = self.house.waterfall(self.fund)
        applied = figures["applied"]
        haircuts = total(
            amount
            for default in state["defaults"].values()
            for amount in default["funds"][self.fund]["haircuts"].values()
        )
        assert applied.get("loss_distribution", 0) <= haircuts
        # Nobody gains by a default.
        lost = total(x for layer, x in applied.items() if layer not in DEFAULTERS)
        lost += haircuts - applied.get("loss_distribution", 0)
        assert total(figures["recovered"].values()) <= min(self.recovered + self.late_cover(), lost)
        # No later layer pays while a survivor's contribution is within reach.
        if len(state["defaults"]) == 1 and applied.keys() & {"voluntary", "loss_distribution"}:
            assert not any(self.house.members(self.service, "funded").values())

    def check_the_log(self):
        # A resource that failed or arrived since the closure has changed them.
        self.settle_net_sums()
        self.house.check()
        balances, shared = Counter(), 0
        for event in self.house.backstop.events():
            data = event["data"]
            for posting in data.get("postings", ()):
                balances[posting["source"]] -= Decimal(posting["amount"])
                balances[posting["target"]] += Decimal(posting["amount"])
            if event["type"] == "backstop.recovery_applied.v1":
                shared += total(x for each in data["repaid"].values() for x in each.values())
                shared += Decimal(data["retained"])
            if event["type"] == "backstop.recovery_taken_back.v1":
                shared -= total(x for each in data["excess"].values() for x in each.values())
        assert shared == self.recovered + self.late_cover()
        assert not any(x for name, x in balances.items() if name.startswith("net_sum/"))


@pytest.mark.parametrize(
    ("edition", "service"),
    [
        ("2025-01", "forexclear"),
        ("2025-01", "repoclear"),
        ("2025-01", "equities"),
        ("2013", "swapclear"),
        ("2013", "repoclear"),
    ],
)
@settings(max_examples=12)
@given(loss=st.decimals("220", "600", places=2), taken=st.lists(steps, min_size=4, max_size=14))
def test_the_books_stay_sound(edition, service, loss, taken):
    run = Run(edition, service, loss)
    run.flows((run.base + loss, 0, 0), paid=True)
    for name, fields in taken:
        if hasattr(run, name):
            getattr(run, name)(**fields)
        else:
            run.in_fund(name, **fields)
        run.check()
    run.check_the_log()
