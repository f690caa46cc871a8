from collections import Counter
from datetime import date
from itertools import product
from random import Random

import pytest

from domain.core.errors import Malformed, Refusal
from enquiries.drill import Worst, drill
from infra.api import point
from tests.enquiring import own_waterfall, sources_of, store_of, stress
from tests.house import House

DAY = date(2025, 5, 30)


def drilled(house, *at, **options):
    before = house.state()
    report = drill(store_of(house), sources_of(house), *at, **options)
    assert house.state() == before
    return report


def cases(fund):
    return {"".join(case.defaulters): case for case in fund.cases}


@pytest.fixture
def four(house):
    house.join("equities", A=400, B=300, C=200, D=100)
    house.do("set_capped_amount", fund="equities", amount=50)
    stress(house, "equities", UP={"A": 900, "B": 700, "C": -5, "D": 80}, DOWN={"A": 100, "C": 240})
    return house


def test_a_real_default_in_two_funds_leaves_each_to_be_drilled_alone(house):
    for service in ("equities", "swapclear"):
        house.join(service, A=400, B=200, X=0)
    house.default("X")
    for service in ("equities", "swapclear"):
        house.lose(service, 300)
    stress(house, "equities", UP={"A": 450, "B": 0})
    [fund] = drilled(house).funds
    # A has 200 left and B 100, and B can be called for the rest.
    left = {"defaulter_contribution": 200_00, "funded": 100_00, "unfunded": 150_00}
    assert cases(fund)["A"].applied == left


def test_how_deep_each_member_and_pair_goes(four):
    [fund] = drilled(four).funds
    # A and B leave 500 + 400 - 50 = 850. C and D hold 300, and can be called for 300 for each
    # default; A's first takes 300 and 150 more, so B's has 300 of unfunded for its 400.
    deepest = fund.cases[0]
    assert (deepest.defaulters, deepest.scenario, deepest.loss) == (("A", "B"), "UP", 1600_00)
    assert deepest.applied == {
        "defaulter_contribution": 700_00,
        "capped_amount": 50_00,
        "funded": 300_00,
        "unfunded": 450_00,
    }
    assert (deepest.uncovered, deepest.called) == (100_00, 600_00)
    assert {name: case.depth for name, case in cases(fund).items()} == {
        "A": "funded",
        "B": "funded",
        "C": "capped_amount",
        "D": "defaulter_contribution",
        "AB": "uncovered",
        "AC": "unfunded",
        "AD": "funded",
        "BC": "funded",
        "BD": "funded",
        "CD": "capped_amount",
    }
    assert sum(fund.depths.values()) == 10


def test_each_survivors_worst_loss_and_call(four):
    survivors = drilled(four).funds[0].survivors
    assert survivors["C"].loss == Worst(500_00, ("A", "B"), DAY, "UP")
    assert survivors["C"].call.amount == 400_00
    # With B and C gone, A holds 400 of the 500 left, and 350 passes the Capped Amount.
    assert survivors["A"].loss == Worst(280_00, ("B", "C"), DAY, "UP")


def test_a_case_is_what_the_real_commands_give(four):
    case = cases(drilled(four).funds[0])["A"]
    four.default("A")
    four.lose("equities", 900)
    four.do("call_unfunded", default="D1", service="equities")
    assert {k: v * 100 for k, v in four.waterfall("equities")["applied"].items()} == case.applied
    assert sum(four.members("equities", "due").values()) * 100 == case.called


@pytest.mark.parametrize("seed", range(8))
def test_the_chosen_scenarios_find_what_every_scenario_finds(seed):
    random, house = Random(seed), House()
    with house.backstop:
        books = {"swapclear": "ABCD", "listed_rates": "CDE"} if seed % 4 else {"equities": "ABCDE"}
        for service, members in books.items():
            held = {member: random.randint(10, 200) for member in members}
            house.join(service, **held)
            scale = random.choice((2, 5, 12))
            losses = {
                f"S{n}": {x: random.randint(-size, scale * size) for x, size in held.items()}
                for n in range(8)
            }
            stress(house, service, **losses)
        [quick], [slow] = (drilled(house, every_scenario=x).funds for x in (False, True))
    assert quick.trials < slow.trials
    for member, survivor in slow.survivors.items():
        found = quick.survivors[member]
        # A larger sum can give a member a penny less, by largest remainder.
        assert 0 <= survivor.loss.amount - found.loss.amount <= 2
        assert survivor.call.amount == found.call.amount


def test_a_listed_members_worst_is_not_the_deepest_scenario(house):
    house.join("swapclear", S=1000, D=10)
    house.join("listed_rates", L=100, D=10)
    stress(house, "swapclear", SWAPS={"D": 520}, FUTURES={"D": 0})
    stress(house, "listed_rates", FUTURES={"D": 80})
    [fund] = drilled(house, pairs=False).funds
    assert cases(fund)["D"].scenario == "SWAPS"
    assert fund.survivors["L"].loss == Worst(60_00, ("D",), DAY, "FUTURES")


def test_another_funds_contribution_is_not_counted_on(four):
    four.join("forexclear", D=1000, C=1000)
    report = drilled(four, member="C", pairs=False)
    assert [case.applied for case in report.funds[0].cases] == [
        {"defaulter_contribution": 200_00, "capped_amount": 40_00}
    ]
    assert list(report.left_out) == ["forexclear"]


def test_losses_for_the_whole_fund_outrank_its_services(house):
    house.join("swapclear", A=100)
    house.join("listed_rates", B=100)
    stress(house, "swapclear", X={"A": 999})
    assert drilled(house).funds[0].without_data == ["listed_rates"]
    stress(house, "rates", X={"A": 30, "B": 40})
    assert cases(drilled(house).funds[0])["AB"].loss == 70_00


def test_the_days_that_are_used(four):
    stress(four, "equities", day="2025-06-02", UP={"A": 1})
    found = [
        cases(drilled(four, pairs=False, **options).funds[0])["A"].loss
        for options in ({}, {"days": 2}, {"day": DAY})
    ]
    assert found == [1_00, 900_00, 900_00]


def test_what_is_unpaid_counts_only_when_asked(four):
    four.do("set_contribution", service="equities", member="A", amount=900)
    [now], [settled] = (drilled(four, pairs=False, settled=x).funds for x in (False, True))
    assert (now.unpaid, cases(now)["A"].depth) == (500_00, "funded")
    assert (settled.unpaid, cases(settled)["A"].depth) == (0, "defaulter_contribution")


def test_a_defaulter_is_left_out_from_its_notice_and_four_eyes_stop_nothing(four):
    four.default("D", at="2025-06-10")
    four.do("set_four_eyes", required=True)
    assert sorted(drilled(four).funds[0].survivors) == ["A", "B", "C"]
    assert len(drilled(four, point(as_of="2025-06-09")).funds[0].cases) == 10


def test_an_older_edition_gives_each_default_its_own_capped_amount(house):
    house.do("adopt_rulebook", edition="2013")
    house.join("swapclear", A=10**8, B=10**8, C=10**8)
    stress(house, "swapclear", X={"A": 115 * 10**6, "B": 115 * 10**6}, Y={"A": 123 * 10**6})
    case = cases(drilled(house).funds[0])["AB"]
    # X loses more in all, but only Y passes the 20 million that each default has.
    assert (case.scenario, case.applied["funded"]) == ("Y", 3_000_000_00)


def test_what_cannot_be_drilled_says_why(house):
    with pytest.raises(Refusal, match="no member could default"):
        drilled(house)
    house.join("equities", A=1)
    with pytest.raises(Refusal, match=r"equities: no day up to .* see record_stress_losses"):
        drilled(house)
    for options, message in (({"fund": "equity"}, "did you mean equities"), ({"days": 0}, "days")):
        with pytest.raises(Malformed, match=message):
            drilled(house, **options)


def test_affiliates_default_together(four):
    for member in "BC":
        four.do("update_member", member=member, group="A")
    [fund] = drilled(four).funds
    assert sorted(cases(fund)) == ["A", "ABC", "AD", "BC", "BCD", "D"]
    # B leaves 400, and after the 50 C bears none of it: A holds 400 of the other 500.
    assert cases(fund)["BC"].applied["funded"] == 350_00
    assert sorted(cases(drilled(four, member="C", pairs=False).funds[0])) == ["BC"]


def test_a_default_that_is_still_open_has_first_call_on_the_fund(four):
    four.default("D")
    four.do("record_loss", default="D1", service="equities", amount=100 + 50 + 90)
    four.do("certify_default_loss", default="D1")
    # That takes the Capped Amount and a tenth of each contribution, so C has 180 for its 240.
    case = cases(drilled(four, pairs=False).funds[0])["C"]
    assert case.applied == {"defaulter_contribution": 180_00, "funded": 60_00}


def test_a_rulebooks_own_tiers_and_period_limit(house):
    own_waterfall(house, period_limit={"value": 2, "days": 30, "rule": 6})
    house.join("listed", A=100, B=100, C=100)
    stress(house, "listed", UP={"A": 400, "B": 250})
    [fund] = drilled(house).funds
    assert list(cases(fund)["AB"].applied.items()) == [
        ("defaulter_contribution", 200_00),
        ("first", 20_00),
        ("funded", 100_00),
        ("second", 30_00),
        ("unfunded", 200_00),
        ("clearing_house", 100_00),
    ]
    assert fund.survivors["C"].call.amount == 200_00


@pytest.mark.parametrize("seed", range(8))
def test_a_pair_ends_where_the_commands_of_two_real_defaults_end(seed):
    random, house = Random(seed), House()
    books = {"swapclear": "ABCD", "listed_rates": "BDE"} if seed % 2 else {"repoclear": "ABCD"}
    with house.backstop:
        losses = {}
        for service, members in books.items():
            house.join(service, **{member: random.randint(10, 200) for member in members})
            losses[service] = {x: random.randint(0, 100 * seed) for x in "AB" if x in members}
            stress(house, service, S=losses[service])
        [fund] = drilled(house, member="A").funds
        for member in "AB":
            house.default(member, member)
        for member in "AB":
            for service, its in losses.items():
                if its.get(member):
                    house.do("record_loss", default=member, service=service, amount=its[member])
        for member in "AB":
            house.attribute(member)
        for member, service in product("AB", books):
            house.submit("call_unfunded", default=member, service=service)
        called = sum(sum(house.members(service, "due").values()) for service in books)
        for service in books:
            house.submit("settle_calls", service=service)
        applied = Counter()
        for member in "AB":
            house.attribute(member)
            applied.update(house.waterfall(fund.fund, member)["applied"])
    case = cases(fund)["AB"]
    assert (case.applied, case.called) == ({k: v * 100 for k, v in applied.items()}, called * 100)
