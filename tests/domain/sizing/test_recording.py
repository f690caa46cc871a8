"""Amending risk data, joining it by name, and the warnings that it may not all be there."""

import pytest

from backstop import Malformed
from domain.sizing.names import name_key
from tests.house import M
from tests.risk_data import record_losses, weekdays
from tests.risk_files import (
    FUND,
    HEADER,
    ROWS,
    admitted,
    as_csv,
    determined,
    load,
    losses,
    table,
    warnings,
)

PEAK = "2025-06-17"


def record(house, rows, service="forexclear", **fields):
    rows = [dict(zip(HEADER, row, strict=True)) for row in rows]
    return warnings(house.do("record_stress_losses", service=service, rows=rows, **fields))


def test_a_day_that_is_restated_without_a_member_says_so_twice(house):
    record(admitted(house), ROWS)
    said = record(house, [[PEAK, "Rally", "BIRCH", 80 * M]])
    assert f"ALDER on {PEAK}; to amend a day, set `merge: true`" in said["members_dropped"]
    amount, said = determined(house)
    assert amount == 88 * M and f"ALDER on {PEAK};" in said["member_missing"]


@pytest.mark.parametrize("in_a_file", [False, True])
def test_a_merge_changes_only_the_figures_that_it_gives(house, tmp_path, in_a_file):
    record(admitted(house), [*ROWS, [PEAK, "Crash", "BIRCH", 300 * M]])
    # ALDER has no row for Crash, and BIRCH none for Rally. Rally is then 130m + 80m.
    rows = [[PEAK, "RALLY", "alder", 130 * M], [PEAK, "crash", "BIRCH", 0]]
    if in_a_file:
        assert warnings(load(house, tmp_path, table(rows=rows), merge=True)) == {}
    else:
        assert record(house, rows, merge=True) == {}
    assert determined(house) == (231 * M, {})
    assert house.backstop.verify().sound


def test_inline_rows_take_a_sign_a_scale_and_control_totals(house):
    rows = [[*row[:3], -row[3] // M] for row in ROWS]
    options = {"sign": "losses_negative", "scale": M, "expect_rows": 64}
    with pytest.raises(Malformed, match="add up to -820, and `expect_total` is -821"):
        record(admitted(house), rows, expect_total=-821, **options)
    record(house, rows, expect_total=-820, **options)
    assert determined(house) == (FUND, {})


def test_a_member_with_no_rows_at_all_is_missed_but_not_before_it_joined(house):
    admitted(house, "ALDER", "BIRCH", "CEDAR")
    house.do("admit_member", at="2025-06-26", member="LATE", services=["forexclear"])
    record(house, [*ROWS, ["2025-06-26", "Rally", "LATE", 1], ["2025-06-30", "Rally", "LATE", 1]])
    house.at = "2025-07-01"
    message = determined(house)[1]["member_missing"]
    assert "CEDAR on 2025-05-19, " in message and "; LATE on 2025-06-27;" in message


def test_members_that_differ_only_in_case_stay_apart(house):
    admitted(house, "Ash", "ASH")
    record(house, [[*x[:2], "Ash" if x[2] == "ALDER" else "ASH", x[3]] for x in ROWS])
    assert determined(house) == (FUND, {})
    row = {"day": PEAK, "scenario": "Rally", "member": "ash", "loss": 1}
    house.refused("unknown_member", "record_stress_losses", service="forexclear", rows=[row])


@pytest.mark.parametrize(
    ("names", "fund", "is_doubted"),
    [(("Crédit shock", "CREDIT  SHOCK"), 2200, False), (("Lehman", "Lehman 08"), 1650, True)],
)
def test_two_services_add_by_scenario_and_say_when_they_cannot(house, names, fund, is_doubted):
    """CS1: 1.1 times 900m + 100m and 600m + 400m or, if they do not join, 900m + 600m."""
    peaks = {
        "swapclear": {"ALDER": 900, "BIRCH": 600},
        "listed_rates": {"ALDER": 100, "BIRCH": 400},
    }
    for service in peaks:
        admitted(house, service=service)
    for (service, its), name in zip(peaks.items(), names, strict=True):
        rows = [[day, name, x, its[x] * M] for day in weekdays(house.at, 70) for x in its]
        said = record(house, rows, service)
    amount, said_later = determined(house, "rates")
    assert amount == fund * M
    assert ("scenarios_differ" in said, "scenarios_differ" in said_later) == (is_doubted,) * 2


@pytest.mark.parametrize(("times", "is_doubted"), [(2, False), (3, True), (1000, True), (0, True)])
def test_a_level_far_from_last_months_is_doubted(house, times, is_doubted):
    record_losses(admitted(house), "forexclear", ALDER=100, BIRCH=50)
    determined(house)
    house.at = "2025-09-01"
    days = weekdays(house.at, 44)
    said = record(
        house, [[day, "S1", x, 75 * M * times] for day in days for x in ("ALDER", "BIRCH")]
    )
    assert ("level_changed" in said, "level_changed" in determined(house)[1]) == (is_doubted,) * 2


@pytest.mark.parametrize(
    "spellings",
    [
        ("7", "007", "7.0"),
        ("2008-09-15", "2008-09-15 00:00:00", "15-Sep-2008", "15.09.2008", "9/15/2008"),
        ("Érable", "E\u0301RABLE", "erable"),
        ("Rates up", "RATES_UP", "Rates up."),
    ],
)
def test_the_spellings_of_one_name_have_one_key(spellings):
    assert len(set(map(name_key, spellings))) == 1


def test_names_that_mean_different_things_keep_different_keys():
    names = [
        "1.1",
        "1.10",
        "+100bp",
        "-100bp",
        "03/04/2008",
        "2008-04-03",
        "2008-03-04",
        "か",
        "が",
    ]
    assert len(set(map(name_key, names))) == len(names)


def test_a_correction_reads_a_file_as_any_command_does(house, tmp_path):
    load(admitted(house), tmp_path, losses("loss", lambda loss: loss // 1000), id="june")
    assert determined(house)[0] == 70 * M

    def correct(header):
        (tmp_path / "right.csv").write_bytes(as_csv(losses(header, lambda loss: loss // 1000)))
        (path := tmp_path / "correct.yaml").write_text("""
          - type: correct
            reason: In thousands
            replace: {june: {type: record_stress_losses, service: forexclear, file: right.csv}}""")
        return house.backstop.run(path).outcomes[0]

    assert correct("Loss (EUR k)").code == "wrong_currency"
    assert correct("Loss (USD k)").status == "accepted"
    assert house.state()["funds"]["forexclear"]["amount"] == "220000000.00"
    assert house.backstop.verify().sound
