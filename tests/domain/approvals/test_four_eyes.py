import re
from datetime import UTC, datetime, timedelta
from pathlib import Path
from uuid import uuid4

import pytest

from consumers.log.read_models import current
from domain.approvals.proposals import Authenticated
from domain.core.errors import Malformed
from domain.parsing import parse_command
from infra.files.command_files import read_command_file
from infra.wiring import file_readers
from projections.approvals import PROPOSALS
from tests.house import House, M
from tests.test_cases import CASES

NOTICE = {"type": "issue_default_notice", "default": "D1", "member": "DAMSON", "ground": "5(a)"}
CERTIFY = {"type": "certify_default_loss", "default": "D1"}


def signed(house, person, type, **fields):
    command = parse_command({"type": type, "id": uuid4().hex, **fields})
    return house.backstop._system.writer.submit(
        command.model_copy(update={"by": Authenticated(person)})
    )


def proposal(house, name):
    with current(house.backstop._store) as views:
        return views.get(PROPOSALS, name)


def propose(house, command, name="P1", **fields):
    outcome = signed(house, "olive", "propose", proposal=name, command=command, **fields)
    assert outcome.status == "accepted", outcome


def approve(house, name="P1", person="arthur"):
    return signed(house, person, "approve", proposal=name, figures=proposal(house, name).figures)


def with_approval(house, command):
    name = uuid4().hex
    propose(house, command, name, at=house.at)
    assert approve(house, name).status == "accepted"


def guard(house):
    house.join("swapclear", ALDER=300 * M, BIRCH=100 * M, DAMSON=100 * M)
    house.do("set_four_eyes", required=True)
    return house


@pytest.fixture
def guarded(house):
    return guard(house)


def test_each_kind_of_step_is_refused_alone_and_taken_with_a_second_person(guarded):
    def needs_two(command):
        guarded.refused("approval_required", **command)
        with_approval(guarded, command)

    needs_two(NOTICE)
    guarded.do("record_loss", default="D1", service="swapclear", amount=300 * M)
    needs_two(CERTIFY)
    needs_two({"type": "issue_rule19_certificate", "default": "D1"})
    needs_two({"type": "attribute_losses", "default": "D1"})
    needs_two({"type": "call_unfunded", "default": "D1", "service": "swapclear"})
    guarded.do("settle_calls", service="swapclear")
    # 300 - DAMSON's 100 is shared 3 : 1. The fund has fallen by 300 of 500, so the call is 60%.
    assert guarded.waterfall("rates")["borne"] == {"ALDER": 150 * M, "BIRCH": 50 * M}
    assert guarded.members("swapclear", "unfunded")["BIRCH"] == 60 * M


def test_a_proposal_changes_no_figure_and_both_people_are_in_the_log(guarded):
    propose(guarded, NOTICE, reason="Missed the morning call", at="2025-06-10")
    assert guarded.state()["defaults"] == {}
    approve(guarded)
    (approved,) = guarded.events("proposal_approved")
    assert (approved["proposer"], approved["approver"]) == ("olive", "arthur")
    assert guarded.events("step_proposed")[0]["command"] == NOTICE
    assert guarded.events("default_notice_issued")[0]["day"] == "2025-06-10"


@pytest.mark.parametrize("person", ["olive", "OLIVE", "\uff4flive"])
def test_nobody_approves_their_own_proposal(guarded, person):
    propose(guarded, NOTICE)
    assert approve(guarded, person=person).code == "own_proposal"


def test_a_name_that_is_only_typed_neither_proposes_nor_approves(guarded):
    guarded.refused("credential_required", "propose", by="olive", proposal="P1", command=NOTICE)
    propose(guarded, NOTICE)
    figures = proposal(guarded, "P1").figures
    guarded.refused("credential_required", "approve", by="arthur", proposal="P1", figures=figures)
    guarded.refused("credential_required", "reject", by="arthur", proposal="P1")


def test_approval_lapses_when_a_figure_moves_by_a_penny(guarded):
    with_approval(guarded, NOTICE)
    guarded.do("record_loss", default="D1", service="swapclear", amount=300 * M)
    propose(guarded, CERTIFY, at=guarded.at)
    guarded.do("record_margin_cover", default="D1", service="swapclear", amount="0.01")
    before = guarded.state()
    assert approve(guarded).code == "proposal_lapsed"
    assert guarded.state() == before


def test_approval_lapses_when_the_step_is_no_longer_allowed(guarded):
    propose(guarded, NOTICE, at=guarded.at)
    with_approval(guarded, NOTICE | {"default": "D2"})
    assert approve(guarded).code == "proposal_lapsed"


def test_approval_is_of_the_figures_shown(guarded):
    propose(guarded, NOTICE)
    outcome = signed(guarded, "arthur", "approve", proposal="P1", figures="0" * 64)
    assert outcome.code == "wrong_figures"


def test_an_approver_cannot_move_the_step_in_time(guarded):
    propose(guarded, NOTICE, at="2025-06-10")
    figures = proposal(guarded, "P1").figures
    later = signed(
        guarded, "arthur", "approve", proposal="P1", figures=figures, at="2025-06-10 23:00"
    )
    assert later.code == "time_is_proposed"


def test_minutes_and_unrelated_events_do_not_lapse_a_proposal_but_a_new_day_does():
    now = [datetime(2025, 6, 10, 9, tzinfo=UTC)]
    house = guard(House(clock=lambda: now[0]))
    call = {"type": "set_contribution", "service": "swapclear", "member": "ALDER", "amount": 1}
    propose(house, call, "call")
    propose(house, NOTICE, "notice")
    propose(house, NOTICE | {"member": "BIRCH", "default": "D2"}, "late")
    now[0] += timedelta(minutes=20)
    house.do("set_capped_amount", fund="rates", amount=M)
    assert approve(house, "call").status == approve(house, "notice").status == "accepted"
    now[0] += timedelta(days=1)
    assert approve(house, "late").code == "proposal_lapsed"
    house.check()


def test_a_proposal_is_closed_once(guarded):
    for name in ("P1", "P2", "P3"):
        propose(guarded, NOTICE, name)
    signed(guarded, "arthur", "reject", proposal="P1", reason="Wrong ground")
    signed(guarded, "olive", "reject", proposal="P2")
    approve(guarded, "P3")
    standings = [proposal(guarded, name).standing for name in ("P1", "P2", "P3")]
    assert standings == ["rejected", "withdrawn", "approved"]
    assert {approve(guarded, name).code for name in ("P1", "P2", "P3")} == {"proposal_closed"}
    again = signed(guarded, "olive", "propose", proposal="P1", command=NOTICE)
    assert again.code == "proposal_exists"
    assert signed(guarded, "arthur", "reject", proposal="P9").code == "unknown_proposal"


def test_neither_lifting_nor_back_dating_gets_round_four_eyes(house):
    house.join("swapclear", DAMSON=M)
    house.do("set_four_eyes", at="2025-07-01", required=True)
    house.refused("approval_required", **NOTICE, at="2025-06-10")
    house.refused("approval_required", "set_four_eyes", required=False)
    with_approval(house, {"type": "set_four_eyes", "required": False})
    house.do(**NOTICE)


def test_what_the_rules_refuse_or_needs_no_approval_cannot_be_proposed(guarded):
    def code(command):
        return signed(guarded, "olive", "propose", proposal="P1", command=command).code

    assert code(NOTICE | {"member": "NOBODY"}) == "unknown_member"
    assert code({"type": "settle_calls", "service": "swapclear"}) == "approval_not_needed"


def test_a_proposed_close_keeps_the_bids_sealed_and_lapses_with_a_new_one(house):
    """Its gain would repay what the members have borne, which is an attribution."""
    house.join("swapclear", ALDER=300 * M, BIRCH=100 * M, DAMSON=100 * M)
    house.default("DAMSON")
    house.lose("swapclear", 300 * M)
    auction = {"default": "D1", "auction": "A1"}
    stakes = {member: {"aip_ratio": "0.5"} for member in ("ALDER", "BIRCH")}
    house.do("open_auction", **auction, service="swapclear", participants=stakes)
    house.do("submit_bid", **auction, member="ALDER", price=8181818)
    house.do("submit_bid", **auction, member="BIRCH", price=6464646)
    house.do("set_four_eyes", required=True)
    close = {"type": "close_auction", **auction, "winner": "ALDER", "gain": 4 * M}
    propose(house, close, at=house.at)
    assert not re.search("8181818|6464646", str(list(house.backstop.events())))
    house.do("submit_bid", **auction, member="ALDER", price=7272727)
    assert approve(house).code == "proposal_lapsed"
    with_approval(house, close)
    assert house.events("auction_closed")[0]["winning_price"] == "7272727.00"


@pytest.mark.parametrize(
    ("inner", "cause"),
    [
        ({"type": "approve", "proposal": "P0", "figures": "x"}, "cannot itself be proposed"),
        (NOTICE | {"by": "arthur"}, "not to the command inside it"),
        ({"type": "certify_default_loss"}, "'default': is missing"),
    ],
)
def test_a_malformed_proposal_says_why(inner, cause):
    with pytest.raises(Malformed, match=cause):
        parse_command({"type": "propose", "proposal": "P1", "command": inner})


@pytest.mark.parametrize("case", CASES, ids=lambda case: Path(case).stem)
def test_every_case_ends_the_same_with_four_eyes_on(case):
    alone, watched = House(), House()
    alone.backstop.run(case)
    watched.do("set_four_eyes", required=True)
    system = watched.backstop._system
    for entry in read_command_file(case, file_readers(system.staging)).entries:
        command = entry.command
        if system.writer.submit(command).code == "approval_required":
            step = command.model_copy(update=dict.fromkeys(("id", "at", "by")))
            propose(watched, step, command.id, at=command.at)
            assert approve(watched, command.id).status == "accepted"
    assert without_positions(watched.state()) == without_positions(alone.state())
    # A proposal is public, so none may hold the bids of an auction that is still open.
    told = {x for p in watched.events("step_proposed") for e in p["effects"] for x in e["data"]}
    assert not told & {"bids", "winners", "winning_price", "classes"}


def without_positions(value):
    if isinstance(value, dict):
        return {key: without_positions(x) for key, x in value.items() if key != "position"}
    return list(map(without_positions, value)) if isinstance(value, list) else value
