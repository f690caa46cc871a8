from datetime import date

import pytest

from domain.core.times import business_time, cut_off, months_after


@pytest.mark.parametrize(
    ("typed", "utc"),
    [
        ("2025-06-10", "2025-06-10T08:00:00+00:00"),
        ("2025-01-10", "2025-01-10T09:00:00+00:00"),
        ("2025-06-10T14:30:00", "2025-06-10T13:30:00+00:00"),
        ("2025-06-10 14:30", "2025-06-10T13:30:00+00:00"),
        ("2025-06-10t14:30:00z", "2025-06-10T14:30:00+00:00"),
        ("2025-06-10T14:30:00-04:00", "2025-06-10T18:30:00+00:00"),
    ],
)
def test_times_are_londons_unless_they_say_otherwise(typed, utc):
    assert business_time(typed).isoformat() == utc


def test_a_bare_cut_off_is_the_end_of_the_london_day():
    assert cut_off("2025-06-10").isoformat() == "2025-06-10T22:59:59.999999+00:00"


@pytest.mark.parametrize("typed", ["10/06/2025", "2025-02-30", "0001-01-01", "20250610", 5, ""])
def test_other_spellings_are_refused(typed):
    with pytest.raises(ValueError, match=r"not a time|not between"):
        business_time(typed)


def test_months_end_early_in_a_shorter_month():
    assert months_after(date(2025, 8, 31), 6) == date(2026, 2, 28)
    assert months_after(date(2025, 1, 15), -3) == date(2024, 10, 15)
