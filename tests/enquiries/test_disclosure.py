import csv
from datetime import UTC, datetime

import pytest

from domain.core.errors import Malformed
from enquiries.disclosure import disclosure, quarter_end
from infra.documents.disclosure import as_csv
from tests.enquiring import sources_of, store_of, stress
from tests.house import House


def disclosed(house, quarter="2025-Q2", **options):
    items = disclosure(store_of(house), sources_of(house), quarter, **options)
    return {f"{x.reference} {x.description}".strip(): x.value for x in items}


def test_the_resources_are_those_of_the_quarters_last_day(house):
    house.join("equities", A=400, B=300, D=100)
    house.do("set_capped_amount", fund="equities", amount=50)
    house.default("D", at="2025-06-30")
    house.lose("equities", 220)  # its own 100, the Capped Amount, and 70 of the others'
    house.do("set_capped_amount", at="2025-07-01", fund="equities", amount=60)
    found = disclosed(house)
    assert [found[f"4.1.{n}"] for n in (1, 4, 5, 8)] == ["0.00", "700.00", "630.00", "700.00"]
    assert disclosed(house, "2025-09-30")["4.1.1"] == "60.00"
    assert (found["4.4.1"], found["4.4.4"], found["4.4.6"]) == ("Cover 2", None, None)


def test_stress_losses_are_set_against_what_was_held_on_each_day(house):
    house.at = "2024-06-03"
    house.join("equities", A=60, B=30, C=10)
    house.do("set_capped_amount", at="2025-05-02", fund="equities", amount=25)
    for day, scenarios in {
        "2024-06-28": {"X": {"A": 9999}},  # over twelve months ago
        "2025-03-31": {"X": {"A": 200, "B": 10}},  # in the year, and not in the quarter
        "2025-05-01": {"X": {"A": 110, "B": 5}, "Y": {"B": 70, "C": 60}},
        "2025-05-02": {"X": {"A": 110, "B": 15}},  # exactly what is now held
    }.items():
        stress(house, "equities", day, **scenarios)
    assert {k: v for k, v in disclosed(house).items() if k.startswith("4.4") and v} == {
        "4.4.1": "Cover 2",
        "4.4.3 PeakDayAmountInPast12Months": "200.00",
        "4.4.3 MeanAverageOverPrevious12Months": "140.00",
        "4.4.4": "1",
        "4.4.5 AmountExceeded 2025-05-01": "10.00",
        "4.4.7 PeakDayAmountInPast12Months": "210.00",
        "4.4.7 MeanAverageOverPrevious12Months": "155.00",
        "4.4.8": "1",
        "4.4.9 AmountExceeded 2025-05-01": "30.00",
    }


def test_a_members_losses_in_two_services_add_within_a_scenario(house):
    house.join("swapclear", A=1, B=1)
    house.join("listed_rates", A=1)
    stress(house, "swapclear", X={"A": 50, "B": 80}, Y={"A": 10})
    stress(house, "listed_rates", X={"A": 20}, Y={"A": 65})
    found = disclosed(house)
    assert [found[f"4.4.{n} PeakDayAmountInPast12Months"] for n in (3, 7)] == ["80.00", "150.00"]


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        (9, [None, None, None]),
        (10, ["72.73%", None, None]),  # 40 of 55
        (24, ["36.67%", None, None]),  # 110 of 300
        (25, [None, "35.38%", "63.08%"]),  # 115 and 205 of 325
    ],
)
def test_concentration_depends_on_the_number_of_members(house, members, expected):
    house.join("equities", **{f"M{n}": n for n in range(1, members + 1)})
    found = disclosed(house)
    assert [found[f"18.4.{n}"] for n in (1, 2, 3)] == expected


def test_it_can_be_given_again_as_it_was_known():
    now = [datetime(2025, 7, 1, tzinfo=UTC)]
    house = House(clock=lambda: now[0])
    with house.backstop:
        house.join("equities", A=10)
        now[0] = datetime(2025, 8, 1, tzinfo=UTC)
        house.do("set_contribution", at="2025-06-20", service="equities", member="A", amount=15)
        then = disclosed(house, known_at=datetime(2025, 7, 15, tzinfo=UTC))
        assert (then["4.1.4"], disclosed(house)["4.1.4"]) == ("10.00", "15.00")


def test_an_older_editions_capped_amount_needs_its_rate(house):
    house.do("adopt_rulebook", edition="2013")
    house.join("forexclear", A=10)
    assert disclosed(house)["4.1.1"] is None
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.3")
    assert disclosed(house)["4.1.1"] == "26000000.00"  # GBP 20m


@pytest.mark.parametrize("text", ["2025-Q5", "2025-06-29", "0000-Q1", "Q2", ""])
def test_only_a_quarter_end_is_taken(text):
    with pytest.raises(Malformed, match="is not a quarter"):
        quarter_end(text)


def test_a_backdated_quarter_is_under_the_edition_that_a_later_command_implied(house):
    house.do("set_capped_amount", at="2025-08-01", fund="rates", amount=1)
    house.at = "2025-06-02"
    house.join("equities", A=10)
    assert disclosed(house)["4.1.4"] == "10.00"


def test_a_quarter_before_any_member_is_refused(house):
    house.join("equities", A=10)
    with pytest.raises(Malformed, match="no fund had members on 2024-12-31"):
        disclosed(house, "2024q4")


def test_only_business_days_count(house):
    house.join("equities", A=10)
    house.do("override_calendar", holidays=["2025-06-10"])
    # Friday's figure is carried over the weekend, and 26 May is a bank holiday.
    for day in ("05-26", "06-06", "06-07", "06-08", "06-10"):
        stress(house, "equities", f"2025-{day}", Fall={"A": 12})
    stress(house, "equities", "2025-06-09", Fall={"A": 2})
    found = disclosed(house)
    assert (found["4.4.4"], found["4.4.3 MeanAverageOverPrevious12Months"]) == ("1", "7.00")


def test_affiliates_count_as_one(house):
    house.join("equities", **{f"M{n}": n for n in range(1, 13)})
    for member in ("M1", "M2", "M12"):
        house.do("update_member", member=member, group="G")
    stress(house, "equities", X={"M1": 30, "M2": 25, "M12": -40, "M3": 50, "M4": 45})
    found = disclosed(house)
    assert [found[f"4.4.{n} PeakDayAmountInPast12Months"] for n in (3, 7)] == ["55.00", "105.00"]
    assert found["18.4.1"] == "67.95%"  # 15 + 11 + 10 + 9 + 8 of 78, among ten


def test_lchs_layout_has_a_row_for_each_fund_and_description(house):
    house.join("equities", **{f"M{n}": n for n in range(1, 11)})
    stress(house, "equities", "2025-06-03", X={"M1": 40, "M2": 20})
    stress(house, "equities", "2025-06-04", X={"M1": 50, "M2": 30})
    items = disclosure(store_of(house), sources_of(house), "2025-Q2")
    [row] = csv.DictReader(as_csv(items, "lch").splitlines())
    assert list(row)[:5] == [
        "ReportDate",
        "ReportLevel",
        "ReportLevelIdentifier",
        "Currency",
        "4_1_1",
    ]
    shown = [row[each] for each in ("4_1_4", "4_4_1", "4_4_8", "5_1_1", "18_4_1", "18_4_2")]
    assert shown == ["55.00", "Cover 2", "2", "", "0.7273", "N/A"]
    start = "2025-06-30,Default_Fund,equities"
    assert as_csv(items, "lch-4.4a").splitlines()[1:] == [
        f"{start},PeakDayAmountInPast12Months,GBP,50.00,,80.00,",
        f"{start},MeanAverageOverPrevious12Months,GBP,45.00,,70.00,",
    ]
    assert as_csv(items, "lch-4.4b").splitlines() == [
        "ReportDate,ReportLevel,ReportLevelIdentifier,Description,Currency,4.4.5,4.4.9",
        f"{start},AmountExceeded,GBP,0.00,5.00",
        f"{start},AmountExceeded,GBP,0.00,25.00",
    ]
