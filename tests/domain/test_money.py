from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.money import from_written, pro_rata, readable, round_half_up, share_within, written
from domain.core.values import minor_units

pots = st.dictionaries(st.sampled_from("ABCDEFG"), st.integers(0, 10**14), min_size=1)


@pytest.mark.parametrize(
    ("amount", "weights", "shares"),
    [
        (100, {"C": 1, "B": 1, "A": 1}, {"A": 34, "B": 33, "C": 33}),
        (2, {"C": 1, "B": 1, "A": 1}, {"A": 1, "B": 1, "C": 0}),
        (10, {"A": 1, "B": 2}, {"A": 3, "B": 7}),
        (5, {"A": Fraction(1, 2), "B": Fraction(1, 3)}, {"A": 3, "B": 2}),
    ],
)
def test_spare_pennies_go_to_the_largest_remainders_then_the_lower_id(amount, weights, shares):
    assert pro_rata(amount, weights) == shares


@given(st.integers(0, 10**15), pots)
def test_shares_are_whole_within_their_pots_and_blind_to_order(amount, limits):
    shares = share_within(amount, limits)
    assert sum(shares.values()) == min(amount, sum(limits.values()))
    assert shares == share_within(amount, dict(reversed(limits.items())))
    for key, share in shares.items():
        assert 0 < share <= limits[key]
        assert abs(share - Fraction(sum(shares.values()) * limits[key], sum(limits.values()))) < 1


def test_what_one_cannot_take_goes_to_the_others():
    shares = share_within(90, {"A": 10, "B": 100, "C": 100}, {"A": 1, "B": 1, "C": 1})
    assert shares == {"A": 10, "B": 40, "C": 40}


@pytest.mark.parametrize(("exact", "rounded"), [("5/2", 3), ("249/100", 2), ("-5/2", -3), ("0", 0)])
def test_a_half_rounds_up(exact, rounded):
    assert round_half_up(Fraction(exact)) == rounded


@given(st.integers(-(10**17) + 1, 10**17 - 1))
def test_an_amount_survives_being_written(amount):
    assert from_written(written(amount)) == minor_units(written(amount)) == amount
    assert readable(amount).replace(",", "") == written(amount)


@pytest.mark.parametrize(
    ("typed", "pennies"),
    [
        (5, 500),
        ("0.1", 10),
        ("007", 700),
        ("1_000", 100_000),
        ("1.5e6", 150_000_000),
        (Decimal("-0.05"), -5),
        ("999999999999999.99", 99_999_999_999_999_999),
    ],
)
def test_typed_amounts_are_exact_whatever_the_decimal_context(typed, pennies):
    with localcontext(prec=3):
        assert minor_units(typed) == pennies


@pytest.mark.parametrize(
    "typed", [0.1, True, None, "", "NaN", "inf", "1.001", "1.000", "1,000", "0x10", "1e15", "1e999"]
)
def test_anything_inexact_or_doubtful_is_refused(typed):
    with pytest.raises(ValueError, match=r"float|not a number|more than"):
        minor_units(typed)
