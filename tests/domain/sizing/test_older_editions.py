"""The mechanisms of 2012 and 2013 that unfold over time. Their sums are in tests/cases/sizing."""

import pytest

from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins, weekdays

DETERMINE = "determine_contributions"


def test_equityclear_shares_a_fixed_amount_for_good_once_its_transition_date_has_come(house):
    house.do("adopt_rulebook", edition="2012-05", at="2012-05-07")
    admit(house, "equities", "A", "B")
    for at, margins, expected in (
        ("2012-08-01", {"A": 600, "B": 200}, {"A": 60, "B": 20}),
        ("2012-11-01", {"A": 900, "B": 100}, {"A": 90, "B": 10}),
        ("2013-02-01", {"A": 3, "B": 1}, {"A": 75, "B": 25}),
    ):
        record_margins(house, "equities", at, **margins)
        house.do(DETERMINE, fund="general")
        assert in_millions(house, "equities") == expected


def test_a_default_shrinks_the_general_fund_and_its_minimums_until_it_is_restored(house):
    house.do("adopt_rulebook", edition="2012-05", at="2012-05-07")
    house.join("repoclear", A=M, B=M, D=103 * M)
    house.default("D")
    record_margins(house, "repoclear", "2012-08-01", A=1)
    # Rule 32: 412 is four fifths of 515, so the part is 84 and the minimum 0.8.
    for _ in range(2):
        house.do(DETERMINE, fund="general")
        assert in_millions(house, "repoclear") == {"A": 83.2, "B": 0.8, "D": 103}
    house.refused("limit_out_of_range", DETERMINE, fund="general", fund_amount=516 * M)
    house.do(DETERMINE, fund="general", fund_amount=515 * M)
    assert in_millions(house, "repoclear") == {"A": 104, "B": 1, "D": 103}


@pytest.fixture
def in_2014(house):
    house.do("adopt_rulebook", edition="2013", at="2014-06-02")
    return house


def size(house, service, at=None, **losses):
    record_losses(house, service, at, **losses)
    record_margins(house, service, **losses)
    return house.submit(DETERMINE, fund=service)


def test_forexclear_is_recalculated_within_a_month_only_for_a_large_move_or_a_joiner(in_2014):
    admit(in_2014, "forexclear", "A")
    assert size(in_2014, "forexclear", A=100).status == "accepted"
    assert size(in_2014, "forexclear", "2014-06-10", A=125).code == "recalculation_not_allowed"
    assert size(in_2014, "forexclear", A=126).status == "accepted"
    admit(in_2014, "forexclear", "B")
    in_2014.do(DETERMINE, fund="forexclear")
    assert in_millions(in_2014, "forexclear") == {"A": 138.6, "B": 5}
    in_2014.refused("not_applicable", DETERMINE, fund="forexclear", dfam={"A": 1})


def test_a_new_swapclear_members_contribution_comes_off_the_others_at_the_cap(in_2014):
    admit(in_2014, "swapclear", "A", "B")
    size(in_2014, "swapclear", A=3000, B=3000)
    admit(in_2014, "swapclear", "N")
    record_losses(in_2014, "swapclear", "2014-07-01", A=3000, B=3000)
    record_margins(in_2014, "swapclear", A=1, B=1)
    rows = [{"day": day, "member": "A", "peak": 0} for day in weekdays("2014-07-01", 20)]
    in_2014.do("record_tolerance_use", service="swapclear", rows=rows)
    in_2014.do(DETERMINE, fund="swapclear", tolerance_amount=23 * M)
    # S2(k): with N's 13 the total is 5,010.
    assert in_millions(in_2014, "swapclear") == {"A": 2493.5, "B": 2493.5, "N": 13}


@pytest.mark.parametrize(
    ("service", "loss", "last_day_lost", "resumes_on"),
    [
        ("commodities", 0, None, "2014-06-03"),
        ("commodities", 1, "2014-07-02", "2014-07-03"),
        ("forexclear", 0, "2014-07-03", "2014-07-04"),
    ],
)
def test_each_fund_has_its_own_suspension(in_2014, service, loss, last_day_lost, resumes_on):
    in_2014.join(service, A=5 * M, D=5 * M)
    in_2014.default("D")
    if loss:
        in_2014.lose(service, loss)
    in_2014.do("complete_default_management", default="D1", fund=service, at="2014-06-03")
    if last_day_lost:
        in_2014.refused("determination_suspended", DETERMINE, fund=service, at=last_day_lost)
    assert size(in_2014, service, resumes_on, A=1).status == "accepted"


@pytest.mark.parametrize("cap", [619 * M, 1501 * M])
def test_the_repoclear_maximum_can_only_be_raised_and_only_to_the_cap(in_2014, cap):
    admit(in_2014, "repoclear", "A")
    in_2014.refused("limit_out_of_range", DETERMINE, fund="repoclear", cap=cap)


def test_a_loss_of_45_per_cent_of_the_repoclear_fund_shows_the_margin_to_call(in_2014):
    admit(in_2014, "repoclear", "A", "B", "C")
    size(in_2014, "repoclear", A=275, B=224, C=1)
    # The fund is 548.9, and 45% of it is 247.005. A's loss must come to a cent less than that.
    [event] = in_2014.events("fund_determined")
    assert event["concentration_margin"] == {
        "A": {"name": "Additional margin", "rule": "R2(k)", "amount": "27995000.01"}
    }


def test_members_keep_up_the_minimum_while_cooling_off(in_2014):
    in_2014.join("commodities", A=9 * M, B=M, D=M)
    in_2014.do("set_capped_amount", fund="commodities", amount=0)
    in_2014.default("D")
    in_2014.lose("commodities", 6 * M)
    its = {"default": "D1", "fund": "commodities"}
    in_2014.refused("not_cooling_off", "call_minimum_contributions", **its)
    in_2014.do("complete_default_management", **its, at="2014-06-03")
    for at in ("2014-06-03", "2014-07-02"):
        # Half of each is left, and the minimum is 0.75.
        in_2014.do("call_minimum_contributions", **its, at=at)
        assert in_millions(in_2014, "commodities", "due") == {"A": 0, "B": 0.25, "D": 0}
    in_2014.refused("not_cooling_off", "call_minimum_contributions", **its, at="2014-07-03")


def test_there_are_only_three_exceptional_determination_dates_in_six_months(in_2014):
    in_2014.join("commodities", A=M, **{f"X{n}": M for n in range(4)})
    codes = []
    for n, (completed_on, resumes_on) in enumerate(
        [
            ("2014-06-03", "2014-07-03"),
            ("2014-07-08", "2014-08-07"),
            ("2014-08-12", "2014-09-11"),
            ("2014-09-16", "2014-10-16"),
        ]
    ):
        in_2014.default(f"X{n}", f"D{n}", at=completed_on)
        in_2014.lose("commodities", 1, f"D{n}")
        in_2014.do("complete_default_management", default=f"D{n}", fund="commodities")
        codes.append(size(in_2014, "commodities", resumes_on, A=1).code)
    assert codes == [None, None, None, "recalculation_not_allowed"]
    assert size(in_2014, "commodities", "2014-11-03", A=1).status == "accepted"


def test_a_new_member_pays_the_reduced_minimum_while_the_general_fund_stands_reduced(house):
    house.do("adopt_rulebook", edition="2012-05", at="2012-05-07")
    house.join("repoclear", A=M, D=103 * M)
    house.default("D")
    admit(house, "repoclear", "N")
    house.do("call_first_contribution", service="repoclear", member="N")
    # Rules 21 and 32: four fifths of 1m, with no determination in between.
    assert in_millions(house, "repoclear")["N"] == 0.8


def test_a_joiner_does_not_reopen_swapclears_determination_in_2013(in_2014):
    admit(in_2014, "swapclear", "A", "B")
    assert size(in_2014, "swapclear", A=60, B=40).status == "accepted"
    admit(in_2014, "swapclear", "N", at="2014-06-10")
    assert size(in_2014, "swapclear", A=60, B=40).code == "recalculation_not_allowed"


@pytest.mark.parametrize(
    ("service", "day", "kept"),
    [
        ("forexclear", "2014-06-10", 25),
        ("repoclear", "2014-06-10", 22.5),
        ("equities", "2014-07-01", 20.5),
        # F2(a) makes the joining day a Determination Date, so by July it is no longer new.
        ("forexclear", "2014-07-01", 5),
    ],
)
def test_a_new_member_keeps_its_supplementary_sum_while_it_is_new(in_2014, service, day, kept):
    admit(in_2014, service, "A", "B")
    size(in_2014, service, A=60, B=40)
    admit(in_2014, service, "N", at="2014-06-10")
    in_2014.do("call_first_contribution", service=service, member="N", supplementary_sum=20 * M)
    assert size(in_2014, service, day, A=60, B=40).status == "accepted"
    assert in_millions(in_2014, service)["N"] == kept


@pytest.mark.parametrize(
    ("service", "last_day", "too_late"),
    [("repoclear", "2014-06-11", "2014-06-12"), ("equities", "2014-06-13", "2014-06-16")],
)
def test_a_resignation_after_a_default_takes_effect_at_the_next_determination(
    in_2014, service, last_day, too_late
):
    """R3(d) allows the completion date alone, and E7(e) two business days more."""
    house, leaver = in_2014, {"service": service, "member": "B"}
    house.join(service, A=30 * M, B=20 * M, D=10 * M)
    house.default("D", at="2014-06-10")
    house.lose(service, M)
    house.do("complete_default_management", default="D1", fund=service, at="2014-06-11")
    notice = {"type": "resign_from_service", **leaver, "after_default": "D1"}
    house.refused("notice_window_closed", **notice, at=too_late)
    house.do(**notice, at=last_day)
    house.do("record_contracts_closed", **leaver)
    assert size(house, service, "2014-08-01", A=60, B=40).status == "accepted"
    assert in_millions(house, service, "due")["B"] == -20
    assert in_millions(house, service)["A"] == (500 if service == "repoclear" else 110)


def test_there_is_no_quick_resignation_if_no_contribution_was_applied(in_2014):
    in_2014.join("equities", A=30 * M, D=10 * M)
    in_2014.default("D")
    in_2014.do("complete_default_management", default="D1", fund="equities")
    notice = {"service": "equities", "member": "A", "after_default": "D1"}
    in_2014.refused("not_cooling_off", "resign_from_service", **notice)


@pytest.mark.parametrize(
    ("name", "service", "losses", "expected"),
    [
        # R3(a): with L, 110% of 550 is shared 1:1:2. Without it, 110% of 460 is halved.
        ("2013", "repoclear", (230, 230, 320), {"A": 253, "B": 253, "L": 302.5}),
        # S2(b): the floor is 10 for each member, so A and B share 20.
        ("2012-05", "swapclear", (1, 1, 1), {"A": 10, "B": 10, "L": 15}),
    ],
)
def test_the_others_share_the_fund_that_there_would_be_without_a_leaver(
    house, name, service, losses, expected
):
    house.do("adopt_rulebook", edition=name)
    admit(house, service, "A", "B", "L")
    house.do("retire_member", member="L", effective_on="2025-09-01")
    record_losses(house, service, **dict(zip("ABL", losses, strict=True)))
    record_margins(house, service, A=1, B=1, L=2)
    house.do(DETERMINE, fund=service)
    assert in_millions(house, service) == expected


def test_a_new_members_sum_is_not_rounded_up(in_2014):
    admit(in_2014, "equities", "A", "B")
    size(in_2014, "equities", A=60, B=40)
    admit(in_2014, "equities", "N", at="2014-06-10")
    in_2014.do("call_first_contribution", service="equities", member="N", supplementary_sum=250)
    size(in_2014, "equities", "2014-07-01", A=60, B=40)
    assert in_2014.members("equities", "determined")["N"] == 500_250


def test_unfunded_contributions_count_towards_the_minimum_while_cooling_off(in_2014):
    in_2014.join("commodities", A=9 * M, B=M, D=M)
    in_2014.do("set_capped_amount", fund="commodities", amount=0)
    in_2014.default("D")
    in_2014.lose("commodities", 9 * M)
    in_2014.do("call_unfunded", default="D1", service="commodities", amount=4 * M)
    in_2014.do("settle_calls", service="commodities")
    its = {"default": "D1", "fund": "commodities"}
    in_2014.do("complete_default_management", **its)
    in_2014.do("call_minimum_contributions", **its)
    # Rule 15A: B's Contribution is the 0.2 that is left and the 0.4 that it has since deposited.
    assert in_millions(in_2014, "commodities", "due") == {"A": 0, "B": 0.15, "D": 0}
