"""A sum that is due on a day later made a holiday is due on the next business day."""

import pytest

from tests.house import M
from tests.risk_data import admit, size_forexclear


def late_on(house, day):
    house.do("record_late_payments", at=day, fund="equities")
    return [call["member"] for call in [*house.backstop.events()][-1]["data"]["late"]]


@pytest.fixture
def called(house):
    admit(house, "equities", "ALDER", "BIRCH")
    for member, day in (("ALDER", "2025-06-13"), ("BIRCH", "2025-06-12")):
        fields = {"member": member, "amount": 5, "due_on": day}
        house.do("set_contribution", at="2025-06-10", service="equities", **fields)
    return house


def test_a_call_moves_past_the_holidays_and_the_weekend(called):
    called.do("override_calendar", at="2025-06-11", holidays=["2025-06-13", "2025-06-16"])
    due = {x["call"]["member"]: x["call"]["due_on"] for x in called.backstop.calls()}
    assert due == {"ALDER": "2025-06-17", "BIRCH": "2025-06-12"}
    assert late_on(called, "2025-06-17") == ["BIRCH"]
    assert late_on(called, "2025-06-18") == ["ALDER", "BIRCH"]
    assert called.backstop.explain("ALDER") and called.backstop.verify().sound


def test_a_holiday_dated_before_the_call_is_warned_of_and_makes_nobody_late(called):
    outcome = called.do("override_calendar", at="2025-06-03", holidays=["2025-06-13"])
    assert [each.code for each in outcome.warnings] == ["due_dates_kept"]
    assert late_on(called, "2025-06-16") == ["BIRCH"]


def test_monthly_dfam_moves_too(house):
    admit(house, "forexclear", "A", "B")
    size_forexclear(house, options={"dfam": {"A": 10 * M}}, A=100, B=50)

    def due():
        return {each["due_on"] for each in house.backstop.deadlines() if "DFAM" in each["what"]}

    [day] = due()
    house.do("override_calendar", holidays=[day])
    assert min(due()) > day
