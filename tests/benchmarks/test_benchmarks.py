"""The benchmarks measure what they say. Nothing here is timed."""

from decimal import Decimal

import pytest

from benchmarks.baseline import Baseline
from benchmarks.figures import Figure, delays
from benchmarks.history import history, write
from benchmarks.play import Costs, play
from benchmarks.stories import STORIES, Size, story


def test_the_history_is_accepted_and_the_baseline_does_the_same_sums(house, tmp_path):
    file = write(history(900, members=12), tmp_path / "history.jsonl")
    assert house.backstop.run(file).ok
    state = house.state()
    assert state["position"] == pytest.approx(900, rel=0.1)
    funds = [fund for each in state["defaults"].values() for fund in each["funds"].values()]
    assert len(state["defaults"]) == 5
    assert any(fund["borne"] for fund in funds) and not all(fund["borne"] for fund in funds)

    with Baseline.on_sqlite(tmp_path / "baseline.db") as baseline:
        baseline.load(file)
    with Baseline.on_sqlite(tmp_path / "baseline.db") as baseline:
        theirs = baseline.fund().determined
        with baseline.recorder.datastore.transaction(commit=False) as cursor:
            for pragma, durable in (("journal_mode", "wal"), ("synchronous", 2)):
                cursor.execute(f"PRAGMA {pragma}")
                assert cursor.fetchone()[0] == durable
    for service, amounts in theirs.items():
        members = state["services"][service]["members"]
        assert amounts == {name: Decimal(each["determined"]) for name, each in members.items()}


def test_a_figure_is_held_to_its_target():
    assert str(Figure("speed", 4.99, at_least=5)).endswith("at least 5: MISSED")
    assert str(Figure("speed", 5, at_least=5)).endswith("at least 5: met")
    assert Figure("growth", 1.51, at_most=1.5).is_missed
    assert [each.value for each in delays("delay", range(1, 101))] == [50_500, 99_000]


@pytest.mark.parametrize("name", STORIES)
def test_each_story_is_accepted_with_four_eyes_on(name, house):
    size = Size(clients=4, portfolios=2, accounts=30, members=60, days=2)
    play(house.backstop._system, story(name, size), Costs())
    assert house.events("proposal_approved")
    reaches_members = name not in ("omnibus", "netsums")
    assert bool(house.waterfall("rates")["borne"]) == reaches_members
