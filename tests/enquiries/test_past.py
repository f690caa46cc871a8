"""The business time that the books have reached at a point."""

import pytest

from enquiries.past import past
from infra.api import point
from tests.enquiring import store_of


def reached(house, **at):
    with past(store_of(house), point(**at)) as then:
        return then.latest().date().isoformat()


@pytest.fixture
def slipped(house):
    """The latest command is not the last one."""
    house.join("equities", A=10, B=20)
    house.do("set_capped_amount", fund="rates", amount=5, at="2025-08-20", id="slip")
    house.do("set_capped_amount", fund="equities", amount=5, at="2025-06-10")
    return house


def test_it_is_the_latest_time_that_the_point_includes(slipped):
    assert reached(slipped) == "2025-08-20"
    assert reached(slipped, as_of="2025-07-01") == "2025-06-10"


def test_neither_a_correction_nor_what_it_voids_counts(slipped):
    before = slipped.state()["position"]
    slipped.do("correct", reason="The wrong month", void=["slip"], at="2025-09-01")
    assert reached(slipped) == "2025-06-10"
    assert reached(slipped, position=before) == "2025-08-20"
