"""The quick reading of routine events. `House.check` holds it to the state of every other test."""

import sqlite3
from contextlib import closing

import pytest

from consumers.log.routine import _Moved, _Set
from domain.core.errors import Damaged
from domain.model.fund.contributions import CallsSettled, ContributionSet
from projections.views import _folds_for
from tests.house import House


@pytest.mark.parametrize(("event", "skimmed"), [(CallsSettled, _Moved), (ContributionSet, _Set)])
def test_it_leaves_out_no_fold_but_that_of_the_calls(event, skimmed):
    left_out = set(_folds_for(event, False)) - set(_folds_for(skimmed, False))
    assert {fold.__module__ for fold in left_out} == {"projections.calls"}


@pytest.mark.parametrize("amount", ['"100.0"', '"1x0.00"', "100.00", "null"])
def test_a_damaged_amount_is_not_misread(tmp_path, amount):
    house = House(tmp_path / "db")
    house.join("equities", A=100)
    with closing(sqlite3.connect(tmp_path / "db")) as db, db:
        change = "CAST(replace(CAST(state AS TEXT), '\"100.00\"', ?) AS BLOB)"
        db.execute(f"UPDATE stored_events SET state = {change} WHERE topic LIKE '%_set%'", [amount])
    with house.backstop, pytest.raises(Damaged, match="cannot be read"):
        house.backstop.replay(from_start=True)
