"""A correction under four eyes, and one that touches a sealed bid."""

import json

import pytest

from enquiries.audit.redecide import redecide
from tests.domain.approvals.test_four_eyes import NOTICE, approve, propose, signed
from tests.enquiring import sources_of, store_of
from tests.house import M

WRONG = NOTICE | {"member": "BIRCH"}
BID = {"type": "submit_bid", "default": "D1", "auction": "A1", "member": "ALDER"}


def fix(**fields):
    return {"type": "correct", "reason": "A slip", **fields}


def defaulters(house):
    return [each["member"] for each in house.state()["defaults"].values()]


@pytest.fixture
def joined(house):
    house.join("swapclear", ALDER=300 * M, BIRCH=100 * M, DAMSON=100 * M)
    yield house
    assert list(redecide(store_of(house), sources_of(house))) == []


@pytest.fixture
def approved(joined):
    """Two people have declared the wrong member in default."""
    joined.do("set_four_eyes", required=True, id="guard")
    propose(joined, WRONG, id="proposed", at="2025-06-10")
    assert approve(joined).status == "accepted"
    return joined


def test_it_needs_a_second_person_and_can_put_an_approved_step_right(approved):
    correction = fix(replace={"step-of:P1": NOTICE})
    approved.refused("approval_required", **correction)
    propose(approved, correction, "P2")
    # Others' work in the meantime does not lapse it, unless it changes the figures.
    approved.do("set_capped_amount", fund="rates", amount=M, at="2025-06-11")
    assert approve(approved, "P2", "olive").code == "own_proposal"
    assert approve(approved, "P2").status == "accepted"
    assert defaulters(approved) == ["DAMSON"]
    step = next(x for x in approved.backstop.history() if x["id"] == "step-of:P1")
    [told] = step["corrections"]
    assert (told["correction"], told["by"], told["approver"]) == ("step-of:P2", "olive", "arthur")
    assert len(approved.events("proposal_approved")) == 2
    then = [each["type"] for each in approved.backstop.history(as_of="2025-06-09")]
    assert ("issue_default_notice" in then, then[-1]) == (False, "correct")

    propose(approved, fix(void=["step-of:P2"]), "P3")
    assert approve(approved, "P3").status == "accepted"
    assert defaulters(approved) == ["BIRCH"]
    approved.refused("approval_required", **NOTICE | {"default": "D2"})


def test_the_controls_and_the_approvals_stand(approved):
    approval = next(x["id"] for x in approved.backstop.history() if x["type"] == "approve")
    for id in ("guard", "proposed", approval):
        outcome = signed(approved, "olive", "propose", proposal="P2", command=fix(void=[id]))
        assert outcome.code == "not_correctable"
    assert "step-of:P1" in outcome.message


def test_going_back_before_four_eyes_were_required_does_not_lift_them(approved):
    first = approved.backstop.history()[0]
    renamed = first["command"] | {"name": "Alder Bank", "at": None}
    propose(approved, fix(replace={first["id"]: renamed}), "P2")
    assert approve(approved, "P2").status == "accepted"
    assert defaulters(approved) == ["BIRCH"]
    approved.refused("approval_required", "set_four_eyes", required=False)


@pytest.mark.parametrize("four_eyes", [False, True])
def test_a_bid_stays_sealed_while_it_is_corrected(joined, four_eyes):
    joined.default("DAMSON")
    stakes = {"ALDER": {"aip_ratio": 1}, "BIRCH": {"aip_ratio": 1}}
    auction = {"default": "D1", "service": "swapclear", "auction": "A1", "participants": stakes}
    joined.do("open_auction", **auction, reserve_price=-9876543)
    joined.do(**BID, price=1234567, id="telling-id", by="alder-desk")
    joined.do(**BID | {"member": "BIRCH"}, price=-2345678)
    correction = fix(replace={"telling-id": BID | {"price": -1234567}})
    if four_eyes:
        joined.do("set_four_eyes", required=True)
        propose(joined, correction)
        assert approve(joined).status == "accepted"
    else:
        joined.do(**correction)
    stream, history = (
        json.dumps(list(joined.backstop.events())),
        json.dumps(joined.backstop.history()),
    )
    for secret in ("1234567", "2345678", "9876543", "alder-desk"):
        assert secret not in stream + history
    assert "telling-id" not in stream

    close = {"type": "close_auction", "default": "D1", "auction": "A1", "loss": 1}
    closed = joined.backstop.what_if([close | {"winner": "ALDER"}])
    assert "-1234567.00" in json.dumps(closed)
