"""Who pays depends on the facts alone (the end of Rule 15)."""

import os
from random import Random

import pytest

from tests.domain.waterfall.histories import history, long_history, own_history
from tests.house import House
from tests.invariants import check_state

SEEDS = range(int(os.environ.get("BACKSTOP_SEEDS", "40")))


def figures(house):
    state = house.state()
    check_state(state)
    return {
        "capped": {
            name: (fund["capped_amount"], fund.get("pools"))
            for name, fund in state["funds"].items()
        },
        **{
            name: {part: default[part] for part in ("funds", "portfolios")}
            | {"cover": {x: row["cover"] for x, row in default["accounts"].items()}}
            for name, default in state["defaults"].items()
        },
    }


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("tell", [history, long_history, own_history])
def test_any_lawful_order_ends_where_the_tidy_one_does(seed, tell):
    told, tidy, shuffled = tell(seed), House(), House()
    for command in told.tidy():
        (tidy.submit if command in told.between else tidy.do)(**command)
    for command, must_be_accepted in told.shuffled(Random(seed)):
        outcome = (shuffled.do if must_be_accepted else shuffled.submit)(**command)
        assert outcome.code != "fractional_amount"
    assert figures(shuffled) == figures(tidy)

    # Nothing is left to post, and the events add up to the same figures.
    before = len(list(shuffled.backstop.events()))
    shuffled.do("attribute_losses", default="D1")
    assert len(list(shuffled.backstop.events())) == before + 1
    shuffled.check()


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_what_follows_a_default_does_not_change_who_bore_it(seed):
    told, house, random = history(seed), House(), Random(seed)
    for command in told.tidy():
        (house.submit if command in told.between else house.do)(**command)
    state = house.state()
    before = {name: x["borne"] for name, x in state["defaults"]["D1"]["funds"].items()}
    for fund, its in state["defaults"]["D1"]["funds"].items():
        if random.random() < 0.7 and its["uncovered"] == "0.00":
            house.do("complete_default_management", default="D1", fund=fund)
    for service in state["services"]:
        house.submit("return_unfunded", default="D1", service=service, paid=True)
    house.do("issue_default_notice", default="D3", member="CEDAR", ground="5(a)")
    house.do("attribute_losses", default="D1")
    after = house.state()["defaults"]["D1"]["funds"]
    assert {name: x["borne"] for name, x in after.items()} == before
