"""A rulebook's `time_zone`, and a fund's `minor_units`."""

import json
from decimal import Decimal
from random import Random

import pytest

from infra.files.rulebooks import edition
from tests.domain.waterfall import histories
from tests.house import House
from tests.houses import FUNDED, UNFUNDED, calls, fund, house_under, pool, rulebook

YEN = fund([FUNDED, pool("own")], UNFUNDED, currency="JPY", minor_units=0, unfunded=calls("1.5"))
TOKYO = rulebook(YEN, calendar="JP", time_zone="Asia/Tokyo")


@pytest.fixture
def tokyo():
    house = house_under(TOKYO, own=100)
    house.join("listed", A=100, B=100, C=101, D=10)
    return house


@pytest.mark.parametrize(
    ("at", "instant", "day", "due_on"),
    [
        ("2025-07-18", "2025-07-18T00:00:00Z", "2025-07-18", "2025-07-22"),  # Marine Day
        ("2025-06-10T07:30", "2025-06-09T22:30:00Z", "2025-06-10", "2025-06-11"),
        ("2025-06-10T16:00:00Z", "2025-06-10T16:00:00Z", "2025-06-11", "2025-06-12"),
        # London has no such time on that day.
        ("2026-03-29T01:30", "2026-03-28T16:30:00Z", "2026-03-29", "2026-03-30"),
    ],
)
def test_times_days_and_due_dates_are_local(tokyo, at, instant, day, due_on):
    tokyo.default("D", at=at)
    tokyo.do("call_unfunded", default="D1", service="listed", amount=3)
    [notice] = tokyo.events("default_notice_issued")
    assert (notice["at"], notice["day"]) == (instant, day)
    assert tokyo.events("unfunded_call_made")[0]["due_on"] == due_on
    tokyo.check()


def test_a_past_day_ends_at_local_midnight(tokyo):
    tokyo.default("D", at="2025-06-11T00:30")
    assert tokyo.backstop.replay(as_of="2025-06-10")["defaults"] == {}
    assert "D1" in tokyo.backstop.replay(as_of="2025-06-11T00:30")["defaults"]


def test_a_correction_reads_its_times_locally(tokyo):
    late = {"type": "issue_default_notice", "default": "D1", "member": "D", "ground": "5(a)"}
    tokyo.do("correct", at="2025-06-12", reason="Late", insert=[late | {"at": "2025-06-10T23:00"}])
    assert tokyo.events("default_notice_issued")[0]["at"] == "2025-06-10T14:00:00Z"


def test_a_file_that_changes_zone_can_be_run_again_and_corrected(tmp_path):
    def write(amount):
        commands = [
            {"type": "adopt_rulebook", "at": "2025-06-02", "rulebook": TOKYO},
            {"type": "admit_member", "id": "a", "member": "A", "services": ["listed"]},
            {"type": "set_contribution", "service": "listed", "member": "A", "amount": amount},
            {"type": "adopt_rulebook", "at": "2025-06-09", "rulebook": chicago},
            {"type": "admit_member", "id": "b", "member": "B", "services": ["listed"]},
        ]
        path.write_text(json.dumps({"commands": commands}))

    house, path = House(), tmp_path / "days.json"
    chicago = TOKYO | {"time_zone": "America/Chicago"}
    write(5)
    house.backstop.run(path)
    times = {event["time"] for event in house.backstop.events()}
    assert times == {"2025-06-02T00:00:00Z", "2025-06-09T14:00:00Z"}
    again = house.backstop.run(path).outcomes
    assert {(each.status, each.warnings) for each in again} == {("duplicate", ())}
    write(7)
    house.backstop.correct(path, reason="A slip")
    assert house.members("listed", "determined") == {"A": 7, "B": 0}
    assert len(house.events("command_amended")) == 1


def test_every_share_call_and_recovery_is_whole(tokyo):
    tokyo.default("D")
    tokyo.lose("listed", 110)
    # 100 over 401 is 24.94 for A, B and the pool, and 25.19 for C.
    assert tokyo.waterfall("main")["borne"] == {"A": 25, "B": 25, "C": 25}
    tokyo.do("call_unfunded", default="D1", service="listed", amount=100)
    assert tokyo.members("listed", "due") == {"A": 33, "B": 33, "C": 34, "D": 0}
    tokyo.do("record_recovery", default="D1", fund="main", amount=10)
    assert tokyo.waterfall("main")["recovered"] == {"A": 4, "B": 3, "C": 3}
    assert tokyo.state()["defaults"]["D1"]["funds"]["main"]["loss"] == "110.00"


@pytest.mark.parametrize(
    ("type", "fields"),
    [
        ("set_contribution", {"service": "listed", "member": "A", "amount": "100.50"}),
        ("set_pool", {"pool": "own", "currency": "JPY", "amount": "0.01"}),
        ("record_loss", {"default": "D1", "service": "listed", "amount": "9.99"}),
        ("call_unfunded", {"default": "D1", "service": "listed", "amount": "1.50"}),
        ("issue_rule19_certificate", {"default": "D1", "insurance": {"main": "0.50"}}),
    ],
)
def test_a_fraction_is_refused(tokyo, type, fields):
    tokyo.default("D")
    assert "JPY has only whole units" in tokyo.refused("fractional_amount", type, **fields).message
    late = {"type": type, "at": "2025-06-03", **fields}
    tokyo.refused("correction_conflicts", "correct", at="2025-06-04", reason="Late", insert=[late])


def test_an_edition_cannot_take_away_minor_units_that_are_held():
    house = house_under(rulebook(YEN | {"minor_units": 2}))
    house.join("listed", A="0.50")
    house.refused("fractional_amount", "adopt_rulebook", rulebook=rulebook(YEN))


def test_a_conversion_into_or_out_of_yen_is_whole_on_the_yen_side():
    dollars = fund(FUNDED, currency="USD", services=["swaps"])
    house = house_under(rulebook(funds={"main": YEN, "dollars": dollars}))
    house.do("set_fx_rate", base="USD", quote="JPY", rate="143.37")
    house.join("listed", A=1000, D=0)
    house.join("swaps", D="1.01")
    house.default("D")
    house.lose("listed", 500)
    assert house.waterfall("main")["applied"] == {"defaulter_contribution": 145, "funded": 355}
    house.do("record_recovery", default="D1", currency="USD", amount="0.33")
    assert house.waterfall("main")["recovered"] == {"A": Decimal(47)}


@pytest.mark.parametrize("seed", range(12))
def test_auctions_haircuts_and_conversions_leave_no_fraction(seed, monkeypatch):
    monkeypatch.setattr(histories, "amount", lambda random, most, *_: random.randint(1, most))
    told, house = histories.history(seed), House()
    adoption, *rest = told.opening
    book = edition(adoption["edition"]).model_dump(mode="json")
    for rules in book["funds"].values():
        rules["minor_units"] = 0
    told.opening = [{"type": "adopt_rulebook", "rulebook": book}, *rest]
    for command, must_be_accepted in told.shuffled(Random(seed)):
        outcome = (house.do if must_be_accepted else house.submit)(**command)
        assert outcome.code != "fractional_amount"
    postings = (x for event in house.backstop.events() for x in event["data"]["postings"])
    assert {posting["amount"][-3:] for posting in postings} == {".00"}
