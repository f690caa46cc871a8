"""Slips that people make, each put right. Unlike the rule cases, these may draw warnings."""

from pathlib import Path

import pytest

MISTAKES = sorted(Path(__file__).parent.glob("mistakes/*.yaml"))


@pytest.mark.parametrize("case", MISTAKES, ids=lambda path: path.stem)
def test_mistake(case, house):
    run = house.backstop.run(case)
    assert [outcome for outcome in run.outcomes if outcome.status != "accepted"] == []
    assert run.differences == []
    assert {each.status for each in house.backstop.run(case).outcomes} == {"duplicate"}
