import pytest

from domain.distribution.voting import count, why_lost
from infra.files.rulebooks import edition
from tests.endgame import Spent, in_millions
from tests.house import M


def test_a_trigger_amount_is_twice_the_contribution_or_200_million(house):
    spent = Spent(house, loss=900, A=150).start()
    assert spent.last("loss_distribution_started", "limits") == {"A": 300, "B": 200, "C": 200}


def test_a_member_must_pass_its_trigger_amount_and_that_day_stands(house):
    spent = Spent(house).start()
    spent.day(11, A=420)
    spent.day(12, A=50)
    assert spent["haircuts"] == {"A": 250}
    assert "open_ballot" in spent.day(13, "trigger_event").message


def test_a_ballot_that_is_carried_moves_the_cut_off_and_the_triggers(house):
    spent = Spent(house).start()
    spent.day(12, A=470)
    closed = spent.ballot({"increase": "0.5"}, A=True, B=True)
    assert (closed["carried"], closed["cut_off"]) == (True, "2025-06-26")
    assert in_millions(closed["limits"]) == {"A": 300, "B": 300, "C": 300}
    spent.day(26, A=50)
    assert spent["haircuts"] == {"A": 300}
    spent.day(27, "distribution_over")


def test_a_ballot_lost_after_a_trigger_event_ends_the_period(house):
    spent = Spent(house).start()
    spent.day(11, A=470)
    assert not spent.ballot(A=True, B=False, C=True)["carried"]
    spent.refused("distribution_over", "open_ballot")


def test_a_ballot_lost_before_one_changes_nothing(house):
    spent = Spent(house).start()
    spent.day(12, A=300)
    assert spent.ballot(B=True, C=True)["cut_off"] == "2025-06-24"
    spent.day(13, A=10)
    assert spent["haircuts"] == {"A": 90}


def test_there_are_at_most_five_revisions(house):
    spent = Spent(house).start()
    spent.ballot(A=False)
    for _ in range(5):
        closed = spent.ballot(A=True, B=True)
    assert in_millions(closed["limits"])["A"] == 1200
    assert spent.refused("revision_limit_reached", "open_ballot").rule == "F9(f)"


@pytest.mark.parametrize(
    "proposal",
    [
        {"increase": "1.01"},
        {"cut_off": "2025-06-26"},
        {"cut_off": "2025-06-23"},
        {"closes_on": "2025-06-10"},
    ],
)
def test_a_proposal_stays_within_the_rules(house, proposal):
    Spent(house).start().refused("proposal_not_allowed", "open_ballot", at="2025-06-11", **proposal)


def test_each_non_defaulter_votes_once_while_the_ballot_is_open(house):
    house.do("admit_member", member="E", services=["forexclear"])
    spent = Spent(house).start()
    spent.refused("no_open_ballot", "cast_vote", member="A", in_favour=True)
    spent.refused("no_open_ballot", "close_ballot")
    spent.do("open_ballot", closes_on="2025-06-11")
    spent.refused("ballot_open", "open_ballot")
    spent.do("cast_vote", member="A", in_favour=True)
    spent.refused("already_voted", "cast_vote", member="A", in_favour=False)
    spent.refused("already_in_default", "cast_vote", member="D", in_favour=True)
    spent.refused("not_eligible", "cast_vote", member="E", in_favour=True)
    spent.refused("voting_closed", "cast_vote", at="2025-06-12", member="B", in_favour=True)


def test_the_vote_and_the_contribution_of_a_new_defaulter_drop_out(house):
    spent = Spent(house).start()
    spent.do("open_ballot")
    for member, vote in (("A", True), ("B", False), ("C", True)):
        spent.do("cast_vote", member=member, in_favour=vote)
    house.default("B", "D2")
    spent.do("close_ballot")
    closed = house.events("ballot_closed")[0]
    assert closed["carried"] and closed["count"]["fund_amount"] == f"{70 * M}.00"


def carried(name, fund, contributions, in_favour, against=0):
    """The first members vote in favour, and the next against."""
    held = {str(place): amount for place, amount in enumerate(contributions)}
    votes = {str(place): place < in_favour for place in range(in_favour + against)}
    rules = edition(name).loss_distribution[fund].ballot
    return why_lost(rules, count(votes, held, sum(contributions))) is None


@pytest.mark.parametrize("fund", ["rates", "forexclear", "repoclear", "equities"])
def test_more_than_half_must_vote_and_three_quarters_of_the_fund_agree(fund):
    assert carried("2025-01", fund, [70, 5, 5, 20], in_favour=2, against=1)
    assert not carried("2025-01", fund, [70, 5, 5, 20], in_favour=2)
    assert not carried("2025-01", fund, [7000, 499, 501, 2000], in_favour=2, against=1)


@pytest.mark.parametrize(
    ("fund", "members", "in_favour", "against", "passes"),
    [
        ("swapclear", 30, 30, 0, True),  # S9(d): all must agree
        ("swapclear", 30, 29, 0, False),
        ("repoclear", 20, 19, 0, True),  # R10: 95% vote, and none against
        ("repoclear", 19, 18, 0, False),
        ("repoclear", 20, 19, 1, False),
        ("commodities", 21, 19, 0, True),  # C8(f)(i): 90.5% rounds up to 95%
        ("commodities", 20, 18, 0, False),
        ("commodities", 20, 19, 1, False),
        ("commodities", 19, 5, 1, True),  # C8(f)(ii): from 3 to 19 members, one may be against
        ("commodities", 19, 17, 2, False),
        ("commodities", 2, 1, 1, False),
        ("commodities", 5, 0, 0, False),
    ],
)
def test_the_ballots_of_2013(fund, members, in_favour, against, passes):
    assert carried("2013", fund, [1] * members, in_favour, against) == passes


def test_a_newcomer_counts_towards_the_quorum_and_not_the_majority(house):
    spent = Spent(house).start()
    house.join("forexclear", N=25_000_000)
    closed = spent.ballot(A=True, N=True, B=False, C=False)
    count = closed["count"]
    assert (closed["carried"], count["eligible"]) == (False, 4)
    assert (count["contributions_in_favour"], count["fund_amount"]) == (
        "50000000.00",
        "100000000.00",
    )


def test_a_member_that_has_left_has_no_vote(house):
    spent = Spent(house).start()
    house.do("resign_from_service", service="forexclear", member="C", effective_on="2025-06-11")
    spent.do("open_ballot", at="2025-06-11")
    spent.refused("not_eligible", "cast_vote", member="C", in_favour=True)


def test_a_ballot_stays_open_to_its_day_while_votes_could_change_it(house):
    spent = Spent(house).start()
    spent.refused("proposal_not_allowed", "open_ballot", closes_on="2025-07-01")
    spent.do("open_ballot", closes_on="2025-06-16")
    spent.do("cast_vote", member="B", in_favour=True)
    spent.refused("voting_open", "close_ballot")
    spent.do("cast_vote", member="A", in_favour=True, at="2025-06-12")
    # 80% are in favour, so C's vote can change nothing.
    assert not spent.do("close_ballot").warnings
    assert house.events("ballot_closed")[0]["carried"]


@pytest.mark.parametrize(
    ("closes_on", "day", "codes"),
    [(None, 12, ["votes_to_come"]), ("2025-06-16", 16, ["votes_to_come"]), ("2025-06-16", 17, [])],
)
def test_closing_with_votes_to_come_draws_a_warning(house, closes_on, day, codes):
    spent = Spent(house).start()
    spent.do("open_ballot", closes_on=closes_on)
    spent.do("cast_vote", member="B", in_favour=True)
    assert [x.code for x in spent.do("close_ballot", at=f"2025-06-{day}").warnings] == codes
