"""Model-worked: each factor is all that stands before a layer's end, over the loss."""

from decimal import Decimal
from random import Random

import pytest

from consumers.log.replay import Point
from enquiries.rehearsals.cast import Scope
from enquiries.reverse_drill import reverse_drill
from tests.enquiring import own_waterfall, sources_of, store_of, stress
from tests.house import House, M


def reversed_in(house, **scope):
    before = house.state()
    report = reverse_drill(store_of(house), sources_of(house), scope=Scope(**scope))
    assert house.state() == before
    [layers] = report.reverse.values()
    return layers


def factors(layers):
    return {layer: None if x.factor is None else str(x.factor) for layer, x in layers.items()}


def counts(layers):
    return {layer: x.fewest and x.fewest.count for layer, x in layers.items()}


@pytest.fixture
def five(house):
    house.join("equities", A=100, B=100, C=100, D=100, E=100)
    house.do("set_capped_amount", fund="equities", amount=40)
    return house


def test_the_factor_at_which_the_worst_pair_exhausts_each_layer(five):
    stress(five, "equities", UP={"A": 100, "B": 100, "C": 50}, DOWN={"D": 110})
    layers = reversed_in(five)
    # Their own 200 and the 40; then the others' 300; then one call of 300, since A has used
    # the funded 300 before its own call is reached, and B's is all that B has.
    assert factors(layers) == {"capped_amount": "1.20", "funded": "2.70", "unfunded": "4.20"}
    assert {(x.defaulters, x.scenario) for x in layers.values()} == {(("A", "B"), "UP")}
    assert layers["funded"].loss == 540_00


def test_each_layer_has_its_own_worst_case_and_a_factor_is_rounded_up(five):
    stress(five, "equities", UP={"A": 100, "B": 100}, DOWN={"D": 130})
    layers = reversed_in(five)
    # 140 / 130 is 1.077.
    first = layers["capped_amount"]
    assert (first.factor, first.defaulters, first.scenario) == (Decimal("1.08"), ("D",), "DOWN")
    assert layers["funded"].scenario == "UP"


def test_the_number_of_defaulters_that_exhausts_each_layer(five):
    stress(five, "equities", UP=dict.fromkeys("ABCDE", 190))
    # Each leaves 90. Two pass the 40 by 140, of the others' 300; three by 230, of 200. Four leave
    # 320 for one survivor, which has 100 and three calls of 100. Five leave nobody.
    layers = reversed_in(five)
    assert counts(layers) == {"capped_amount": 1, "funded": 3, "unfunded": 5}
    assert layers["funded"].fewest.defaulters == ("A", "B", "C")


def test_affiliates_default_together_and_count_as_one(five):
    stress(five, "equities", UP=dict.fromkeys("ABC", 190))
    assert factors(reversed_in(five))["funded"] == "1.43"
    for member in "AC":
        five.do("update_member", member=member, group="Oak")
    funded = reversed_in(five)["funded"]
    # All 540 over 570, where a pair had 380.
    assert (str(funded.factor), funded.defaulters) == ("0.95", ("A", "B", "C"))
    assert funded.fewest.count == 2


def test_no_multiple_of_no_loss_exhausts_anything(five):
    stress(five, "equities", UP={"A": 0, "B": -5})
    layers = reversed_in(five)
    assert set(factors(layers).values()) == set(counts(layers).values()) == {None}


def test_calls_that_the_period_no_longer_allows_are_not_counted_on(five):
    five.join("equities", X=1, Y=1, Z=1)
    for member in "XYZ":
        five.default(member, member)
        five.do("call_unfunded", default=member, service="equities", expected_reduction="0.25")
    stress(five, "equities", UP={"A": 100})
    scope = Scope(pairs=False)
    point = five.backstop.state()["position"]
    report = reverse_drill(store_of(five), sources_of(five), Point(point), scope)
    assert factors(report.reverse["equities"])["unfunded"] == "5.40"


def test_a_rulebooks_own_pools_and_period_limit(house):
    own_waterfall(house, period_limit={"value": 2, "days": 30, "rule": 6})
    house.join("listed", A=100, B=100, C=100, D=100)
    stress(house, "listed", UP={"A": 100, "B": 100})
    # Their 200 and the first 20; the others' 200 beside the second 30; twice 200 for them both.
    assert factors(reversed_in(house)) == {
        "first": "1.10",
        "funded": "2.25",
        "second": "2.25",
        "unfunded": "4.25",
    }


def test_calls_without_limit_are_never_exhausted_while_anyone_survives(house):
    own_waterfall(house)
    house.join("listed", A=100, B=100, C=100)
    stress(house, "listed", UP={"A": 150})
    unfunded = reversed_in(house)["unfunded"]
    assert (unfunded.factor, unfunded.fewest.count) == (None, 3)


def test_an_older_edition_has_a_capped_amount_for_each_default(house):
    house.do("adopt_rulebook", edition="2013")
    house.join("swapclear", A=100 * M, B=100 * M, C=100 * M)
    stress(house, "swapclear", X={"A": 100 * M, "B": 100 * M})
    found = factors(reversed_in(house))
    assert (found["capped_amount"], found["funded"]) == ("1.20", "1.70")


@pytest.mark.parametrize("seed", range(4))
def test_the_bounds_pass_over_no_case_that_matters(seed):
    random, house = Random(seed), House()
    with house.backstop:
        books = {"swapclear": "ABC", "listed_rates": "CD"} if seed % 2 else {"repoclear": "ABCD"}
        for service, members in books.items():
            held = {member: random.randint(10, 200) for member in members}
            house.join(service, **held)
            losses = {
                f"S{n}": {x: random.randint(-size, 4 * size) for x, size in held.items()}
                for n in range(4)
            }
            stress(house, service, **losses)
        assert factors(reversed_in(house)) == factors(reversed_in(house, every_scenario=True))


def test_in_a_spent_fund_each_defaulter_has_its_own_call_and_few_pairs_are_tried(house):
    members = "ABCDEFGHIJKL"
    house.join("equities", X=1, **dict.fromkeys(members, 100))
    house.default("X")
    house.lose("equities", 1201)
    stress(house, "equities", UP=dict.fromkeys(members, 100) | {"A": 125})
    point = Point(house.state()["position"])
    report = reverse_drill(store_of(house), sources_of(house), point)
    # A pair leaves ten survivors, so A's call brings 1,000.
    assert factors(report.reverse["equities"])["unfunded"] == "8.00"
    assert report.basis["equities"].trials < 66  # the number of pairs


def test_a_real_default_that_is_met_is_finished_with_one_that_overlaps_it(house):
    held = {"A": 44, "B": 17, "C": 79, "D": 60, "E": 191, "X": 1, "Y": 1}
    house.join("equities", **{member: x * M for member, x in held.items()})
    for member, loss in (("X", 351_900_000), ("Y", 508_300_000)):
        house.default(member, member)
        house.do("record_loss", default=member, service="equities", amount=loss)
        for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
            house.do(step, default=member)
    stress(house, "equities", UP={"A": 100 * M})
    point = Point(house.state()["position"])
    report = reverse_drill(store_of(house), sources_of(house), point, Scope(pairs=False))
    # Nothing funded is left, and the other four can be called for 347.
    found = factors(report.reverse["equities"])
    assert (found["funded"], found["unfunded"]) == ("0.00", "3.47")
