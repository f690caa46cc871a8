import json

import pytest

from backstop import Malformed
from tests.house import M

FX = {"service": "forexclear"}


def test_interest_follows_each_days_balance_and_rate_and_is_no_part_of_a_contribution(fx):
    fx.default("C", at="2025-06-07")
    fx.lose("forexclear", 55 * M)
    before = fx.state()["services"]
    rates = {"2025-05-01": "0.036", "2025-06-10": "0.072"}
    fx.do("pay_interest", **FX, rates=rates, first_day="2025-06-01", at="2025-06-12")
    # 3.6% is 100 a day on each million. A held 44 for 5 days, then 22 for 3, and 2 at 7.2%.
    [event] = fx.events("interest_paid")
    assert event["paid"] == {"A": "37400.00", "B": "18700.00"}
    assert event["not_paid"] == {"C": "11000.00"}
    assert fx.state()["services"] == before

    fx.do("pay_interest", **FX, rate="-0.036", at="2025-06-13")
    event = fx.events("interest_paid")[-1]
    assert event["paid"] == {"A": "-2200.00", "B": "-1100.00"}
    assert event["postings"][0]["source"] == "outside/USD/interest/A"


def test_interest_sees_payments_made_earlier_in_the_same_file(house, tmp_path):
    member = {"service": "repoclear", "member": "A"}
    commands = [
        {"type": "admit_member", "at": "2025-06-02", "member": "A", "services": ["repoclear"]},
        {"type": "set_contribution", **member, "amount": 365 * M, "paid": True},
        {"type": "set_contribution", "at": "2025-06-04", **member, "amount": 0, "paid": True},
        {"type": "pay_interest", "service": "repoclear", "rate": "0.01", "first_day": "2025-06-01"},
    ]
    (tmp_path / "run.json").write_text(json.dumps({"commands": commands}))
    assert house.backstop.run(tmp_path / "run.json").ok
    assert house.events("interest_paid")[0]["paid"] == {"A": "20000.00"}


def test_no_day_is_paid_twice_or_early(fx):
    fx.refused("wrong_interest_period", "pay_interest", **FX, rate="0.01", at="2025-07-01")
    fx.do("pay_interest", **FX, rate="0.01", first_day="2025-06-02", at="2025-07-01")
    fx.refused("wrong_interest_period", "pay_interest", **FX, rate="0.01")
    fx.at = "2025-08-01"
    for days in ({"first_day": "2025-06-30"}, {"last_day": fx.at}):
        fx.refused("wrong_interest_period", "pay_interest", **FX, rate="0.01", **days)
    fx.refused("missing_rate", "pay_interest", **FX, rates={"2025-07-02": "0.01"})
    with pytest.raises(Malformed, match=r"write 4\.25% as 0\.0425"):
        fx.submit("pay_interest", **FX, rate="4.25")


def test_interest_runs_on_through_a_merger_of_funds(house):
    house.do("adopt_rulebook", edition="2016", at="2016-05-02")
    house.join("swapclear", A=365 * M)
    house.do("adopt_rulebook", edition="2016-05", at="2016-05-23")
    house.do(
        "pay_interest", service="swapclear", rate="0.01", first_day="2016-05-01", at="2016-06-01"
    )
    assert house.events("interest_paid")[0]["paid"] == {"A": "300000.00"}


def test_interest_does_not_run_on_through_a_change_of_currency(house):
    house.do("adopt_rulebook", edition="2016-05", at="2025-01-02")
    house.join("repoclear", A=730 * M)
    house.do("set_fx_rate", base="GBP", quote="EUR", rate="2")
    house.do("adopt_rulebook", edition="2025-01", at="2025-02-03")
    terms = {"service": "repoclear", "rate": "0.01", "at": "2025-02-05"}
    house.refused("wrong_interest_period", "pay_interest", **terms, first_day="2025-02-02")
    house.do("pay_interest", **terms, first_day="2025-02-03")
    assert house.events("interest_paid")[0]["paid"] == {"A": "20000.00"}


def test_a_skipped_period_is_warned_of_and_each_of_its_days_can_be_paid_once(house):
    house.at = "2025-03-03"
    house.join("equities", A=36_500_000)
    house.at = "2025-07-01"

    def period(first, last):
        days = {"first_day": f"2025-{first}", "last_day": f"2025-{last}"}
        return {"service": "equities", "rate": "0.04", **days}

    assert house.do("pay_interest", **period("04-01", "04-30")).warnings == ()
    [warning] = house.do("pay_interest", **period("06-01", "06-30")).warnings
    assert warning.code == "interest_gap"
    assert "2025-05-01 to 2025-05-31" in warning.message
    house.refused("wrong_interest_period", "pay_interest", **period("05-01", "06-01"))
    for days in (("05-11", "05-20"), ("05-01", "05-10"), ("05-21", "05-31")):
        assert house.do("pay_interest", **period(*days)).warnings == ()
        house.refused("wrong_interest_period", "pay_interest", **period(*days))
    house.refused("wrong_interest_period", "pay_interest", **period("06-01", "06-30"))
    # 36.5m x 4% / 365 is 4,000 a day.
    paid = [each["paid"]["A"] for each in house.events("interest_paid")[2:]]
    assert paid == ["40000.00", "40000.00", "44000.00"]
