import json
import re
from fractions import Fraction

import pytest

from domain.catalogue import EVENT_TYPES
from domain.core.errors import Damaged, Malformed
from domain.core.money import from_written, written
from enquiries.explain import explain, figures_at
from enquiries.past import NOW, past
from infra.api import point
from projections.balances import BALANCES
from projections.explanations.context import Events, tell
from projections.explanations.explanation import figures
from projections.state import document
from tests.endgame import Spent
from tests.enquiring import MM, ROOT, SWAPCLEAR, store_of
from tests.house import House, M
from tests.test_cases import CASES

AUCTION = ROOT / "tests/cases/auctions/rates-non-bidder-and-short-bidders.yaml"
NUMBER = re.compile(r"[0-9][0-9,]*(\.[0-9]+)?")


def figure(house, member, name, at=NOW, **options):
    [found] = [x for x in explain(store_of(house), member, at, **options).figures if x.name == name]
    return found


def walk(steps):
    for step in steps:
        yield step
        yield from walk(step.steps)


def told(movement):
    return {step.says: step for step in walk(movement.steps)}


def amounts(movement):
    return [step.amount for step in walk(movement.steps) if step.amount is not None]


def worked(working):
    """The value of a working, read as a person would read it."""
    sums = re.sub(r"[A-Z]{3} |, rounded .*", "", working).replace(" x ", " * ")
    exact = NUMBER.sub(lambda number: f"F('{number[0].replace(',', '')}')", sums)
    return eval(exact, {"F": Fraction}) * 100


def check_every_member(house):
    """Each figure of the state is explained, each event has words, and each sum comes out."""
    state, store = house.state(), store_of(house)
    members = {x for service in state["services"].values() for x in service["members"]}
    with past(store, NOW) as then:
        explained = {
            member: [figures_at(then, member, discreet=x) for x in (False, True)]
            for member in sorted(members)[:5]
        }
    unit = 100 if any(x["currency"] == "KRW" for x in state["funds"].values()) else 1
    for member, (full, discreet) in explained.items():
        assert [x.amount for x in discreet] == [x.amount for x in full]
        found = {(x.name, x.service, x.default, x.fund): x.amount for x in full if x.amount}
        for place, amount in own_figures(state, member):
            assert found.get(place, 0) == from_written(amount), (member, place)
        for each in (*full, *discreet):
            assert sum(movement.amount for movement in each.movements) == each.amount
            for movement in each.movements:
                kind = EVENT_TYPES[f"backstop.{movement.event}.v1"]
                assert tell.dispatch(kind) is not tell.dispatch(object), movement.event
                for step in walk(movement.steps):
                    if step.working and step.amount is not None:
                        assert abs(worked(step.working) - step.amount) < unit, step


def own_figures(state, member):
    for name, service in state["services"].items():
        for column in ("determined", "funded", "unfunded", "due"):
            yield (column, name, None, None), service["members"].get(member, {}).get(column, "0.00")
    for name, default in state["defaults"].items():
        for fund, waterfall in default["funds"].items():
            for column in ("borne", "haircuts", "recovered"):
                yield (column, None, name, fund), waterfall[column].get(member, "0.00")


@pytest.mark.parametrize("case", CASES, ids=lambda path: str(path.relative_to(ROOT)))
def test_every_case_is_explained(case):
    house = House()
    with house.backstop:
        house.backstop.run(case)
        check_every_member(house)


def test_a_loss_is_told_from_the_defaulters_loss_down_to_the_share(house):
    house.backstop.run(SWAPCLEAR)
    borne = figure(house, "BIRCH", "borne")
    funded, unfunded = borne.movements
    assert (funded.amount, unfunded.amount, borne.amount) == (250 * MM, 50 * MM, 300 * MM)
    assert unfunded.rule == "Rates Annex 2.5(a)(iv)"
    left = told(unfunded)["Left to meet at this stage"]
    assert [(step.amount // MM, step.rule) for step in left.steps] == [
        (1700, "8"),
        (-500, "15(a)"),
        (-200, "15(b)"),
        (-40, "15(d)"),
        (-800, "Rates Annex 2.5(a)(i)"),
    ]
    assert told(unfunded)["Its share"].working == "160,000,000.00 x 250,000,000.00 / 800,000,000.00"
    events = {int(event["sequence"]): event for event in house.backstop.events()}
    assert events[unfunded.position]["hash"] == unfunded.hash
    assert events[left.steps[0].position]["type"] == "backstop.loss_recorded.v1"


def test_a_share_says_which_way_its_penny_went(house):
    house.join("equities", A=10, B=10, C=10, D=0)
    house.default("D")
    house.lose("equities", 1)
    shares = [told(figure(house, x, "borne").movements[0])["Its share"] for x in "AB"]
    assert [(share.amount, share.working) for share in shares] == [
        (34, "1.00 x 10.00 / 30.00, rounded up by largest remainder"),
        (33, "1.00 x 10.00 / 30.00, rounded down by largest remainder"),
    ]


def test_a_second_call_is_the_new_proportion_less_the_first(house):
    house.join("equities", A=500, B=200, C=100, D=200)
    house.default("D")
    for loss in (300, 200):  # a fall of 30%, and then of 50%
        house.lose("equities", loss)
        house.do("call_unfunded", default="D1", service="equities")
    second = figure(house, "A", "due").movements[-1]
    assert amounts(second) == [20000, 30000, 100000, 50000, 25000, -15000, 10000]
    assert "The proportion called is 50%" in told(second)


def test_a_payment_names_the_events_that_made_its_calls(house):
    house.join("equities", A=10, D=10)
    house.default("D")
    house.lose("equities", 15)
    unfunded = house.do("call_unfunded", default="D1", service="equities").position
    topped_up = house.do("set_contribution", service="equities", member="A", amount=10).position
    house.do("record_payment", service="equities", member="A", amount=9)
    paid = figure(house, "A", "due").movements[-1]
    assert [(x.position, x.amount) for x in paid.steps] == [(unfunded, 7_50), (topped_up, 5_00)]
    assert paid.steps[1].says.endswith("of which 3.50 is left")


def test_a_determination_is_told_from_the_two_largest_losses(house):
    house.backstop.run(ROOT / "tests/cases/sizing/june-2025/june-2025.yaml")
    [movement] = figure(house, "ALL1", "determined", service="swapclear").movements
    parts = told(movement)["Its contribution"]
    assert sum(step.amount for step in parts.steps) == parts.amount == 36_249_000_00
    pair = next(x for x in walk(movement.steps) if x.says.startswith("The two largest losses"))
    assert sum(step.amount for step in pair.steps) == pair.amount
    discreet = json.dumps(document(explain(store_of(house), "ALL1", discreet=True)))
    for step in pair.steps:
        assert step.says not in discreet and written(step.amount) not in discreet
    assert written(pair.amount) not in discreet


def test_a_short_bidder_is_told_its_distance_and_what_passed_to_it(house):
    house.backstop.run(AUCTION)
    birch, cedar = (told(figure(house, x, "borne").movements[0]) for x in ("BIRCH", "CEDAR"))
    assert birch["Its weight: the winning price less its bid"].amount == 10 * MM
    assert birch["Borne by those that limits kept below their proportions"].amount == 60 * MM
    assert birch["Its share"].amount == 50 * MM
    assert cedar["Its share is the most that it could be made to bear"].amount == 60 * MM


def test_the_discreet_form_holds_no_other_members_balance_or_bid(house):
    """Every other member's figure has its own pennies, so a leak cannot pass as a total."""
    held = {"ME": "2000.00", "WINNER": "5000.01", "SHORT": "1200.02", "ABSENT": "800.04"}
    house.join("swapclear", **held, FAILED="1000.08")
    house.default("FAILED")
    house.do("record_margin_cover", default="D1", service="swapclear", amount="300.16")
    sale = {"default": "D1", "auction": "A1"}
    participants = {member: {"aip_ratio": "0.5"} for member in held}
    house.do("open_auction", **sale, service="swapclear", participants=participants)
    for member, price in (("WINNER", "-4000.32"), ("ME", "-4100.00"), ("SHORT", "-4300.64")):
        house.do("submit_bid", **sale, member=member, price=price)
    house.do("close_auction", **sale, winner="WINNER", loss="9000.00")
    house.attribute()
    house.do("call_unfunded", default="D1", service="swapclear")
    house.do("record_recovery", default="D1", fund="rates", amount=1000)
    secrets = ["WINNER", "1000.08", "300.16", "4000.32", "99.68", "400.02"]
    full, discreet = (
        json.dumps(document(explain(store_of(house), "ME", discreet=x))).replace(",", "")
        for x in (False, True)
    )
    assert [each for each in secrets if each in full] == secrets
    secrets += ["SHORT", "ABSENT", "5000.01", "1200.02", "800.04", "4300.64"]
    assert [each for each in secrets if each in discreet] == []
    assert "-4100.00" in discreet


def test_a_member_is_not_told_the_loss_that_is_the_winning_bid_or_what_the_defaulter_paid(house):
    """In millions: ALDER bid -470, DAMSON had 200 of cover left and a contribution of 100, and the
    Non-Bidder CEDAR bore 40. That leaves 130, of which the Capped Amount met 40."""
    house.backstop.run(ROOT / "examples/whole-default.yaml")
    found = explain(store_of(house), "BIRCH", discreet=True).figures
    [borne] = [x for x in found if (x.name, x.fund) == ("borne", "rates")]
    left = told(borne.movements[0])["Left to meet at this stage"]
    assert [step.amount for step in left.steps] == [130 * MM, -40 * MM]
    # ALDER is the only other to share the closure's shortfall of 680.
    seen = {abs(x) for each in found for movement in each.movements for x in amounts(movement)}
    assert not seen & {470 * MM, 680 * MM}


def test_a_total_of_two_is_withheld_from_one_of_them(house):
    house.join("equities", A=300, B=700, D=0)
    house.default("D")
    house.lose("equities", 2000)
    assert 1000_00 in amounts(figure(house, "A", "borne").movements[0])
    assert 1000_00 not in amounts(figure(house, "A", "borne", discreet=True).movements[0])


def test_a_haircut_is_the_days_total_less_the_earlier_ones(house):
    house.backstop.run(ROOT / "tests/cases/distribution/gains-haircut.yaml")
    first, second = figure(house, "ALDER", "haircuts").movements
    assert told(first)["Its haircut to date"].working == (
        "30,000,000.00 x 60,000,000.00 / 100,000,000.00"
    )
    assert told(second)["Its house account"].working == "40,000,000.00 - 18,000,000.00"
    refund = figure(house, "BIRCH", "haircuts").movements[-1]
    assert (refund.amount, refund.balance) == (-12 * MM, 0)


def test_charges_are_a_call_until_they_are_paid(house):
    spent = Spent(house, "repoclear").start()
    spent.day(11, fields={"paid": False}, A=260)  # 40 beyond the resources, and A holds half
    charge = figure(house, "A", "charges")
    assert charge.amount == 20 * MM
    assert told(charge.movements[0])["Its charge"].working == (
        "40,000,000.00 x 50,000,000.00 / 100,000,000.00"
    )
    spent.do("record_charge_payment", member="A", amount=5 * M)
    assert [figure(house, "A", x).amount for x in ("charges", "haircuts")] == [15 * MM, 5 * MM]
    check_every_member(house)


def test_liquidity_amounts_are_told_apart(house):
    Spent(house, "equities").start().day(11, fields={"paid": False, "liquidity": 10 * M})
    assert [figure(house, "B", x).amount for x in ("charges", "liquidity")] == [24 * MM, 3 * MM]
    check_every_member(house)


def test_a_recovery_is_shared_by_what_each_still_lacks(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("record_recovery", amount=10 * M)
    [repaid] = figure(house, "B", "recovered").movements
    assert told(repaid)["Its share"].working == "10,000,000.00 x 15,000,000.00 / 50,000,000.00"
    house.do("revise_loss", default="D1", loss=1, amount=25 * M)
    back = figure(house, "B", "borne").movements[-1]
    assert (back.amount, back.balance) == (-13_500_000_00, 1_500_000_00)
    assert told(back)["Loss 1 was revised by"].amount == -45 * MM
    house.lose("forexclear", 10 * M)
    check_every_member(house)


def test_a_voluntary_payment_and_unused_calls(house):
    spent = Spent(house, loss=230)
    spent.do("invite_voluntary_payments")
    spent.do("record_voluntary_payment", member="A", amount=4 * M)
    assert figure(house, "A", "voluntary").amount == 4 * MM
    check_every_member(house)


def test_the_defaulter_is_told_its_net_sum_across_currencies(house):
    house.backstop.run(ROOT / "tests/cases/waterfall/two-funds.yaml")
    net_sum = figure(house, "DAMSON", "net_sum", service="forexclear")
    assert [x.amount // MM for x in net_sum.movements] == [100, -20, -25, -10, -5]
    assert told(net_sum.movements[2])["Applied"].working == "GBP 20,000,000.00 x 1.25"


def test_an_event_with_no_words_of_its_own_is_still_counted(house, monkeypatch):
    house.backstop.run(SWAPCLEAR)
    monkeypatch.setattr("projections.explanations.explanation.tell", tell.dispatch(object))
    borne = figure(house, "CEDAR", "borne")
    assert [(x.says, x.amount // MM) for x in borne.movements] == [
        ("Contributions applied", 150),
        ("Contributions applied", 30),
    ]


def test_an_explanation_that_misses_the_ledger_is_refused(house):
    house.backstop.run(SWAPCLEAR)
    with past(store_of(house), NOW) as then:
        all_but_one = then.records(lambda stored: "unfunded_call" not in stored.topic)
        with pytest.raises(Damaged, match="Called and unpaid in swapclear: the events of ALDER"):
            row, around = then.member("ALDER"), Events(lambda kind: [])
            figures("ALDER", row, then.views, all_but_one, around, discreet=False)
        then.views.put(BALANCES, "haircut/D1/rates/ALDER", 1)
        with pytest.raises(Damaged, match=r"add up to 0\.00, but the read models hold 0\.01"):
            figures_at(then, "ALDER", discreet=False)


def test_a_past_point_and_the_filters(house):
    house.backstop.run(SWAPCLEAR)
    assert figure(house, "ALDER", "borne", point(as_of="2025-06-11")).amount == 400 * MM
    names = [
        [each.name for each in explain(store_of(house), "ALDER", **options).figures]
        for options in ({"topic": "call"}, {"default": "D1"}, {"service": "equities"})
    ]
    assert names == [["due"], ["borne"], []]


@pytest.mark.parametrize("name", ["A/B", "50%", 'Zoë "Z"', "funded", "A\u00a0B"])
def test_any_id_can_be_explained(house, name):
    house.join("equities", **{name: 30, "OTHER": 10, "D": 0})
    house.default("D", default="D/1")
    house.lose("equities", 20, default="D/1")
    assert figure(house, name, "borne").amount == 15_00


def test_unknown_names_are_refused_and_a_member_gets_no_hint(house):
    house.backstop.run(SWAPCLEAR)
    for member, options, message in (
        ("BIRC", {}, "no member 'BIRC'; did you mean BIRCH"),
        ("BIRC", {"discreet": True}, "no member 'BIRC'$"),
        ("BIRCH", {"default": "D2"}, "no default 'D2'"),
        ("BIRCH", {"service": "swaps"}, "no service 'swaps'"),
    ):
        with pytest.raises(Malformed, match=message):
            explain(store_of(house), member, **options)
