"""An id has one spelling, however its accents and spaces were typed."""

import pytest

from enquiries.audit.redecide import redecide
from tests.house import House, M

COMPOSED, APART = "\u00c9RABLE", "E\u0301RABLE"
PAIRS = [(COMPOSED, APART), (APART, COMPOSED), ("A B", "A\u00a0B"), ("A\u00a0B", "A B")]

either_way = pytest.mark.parametrize(("first", "second"), PAIRS)


@either_way
def test_a_member_keeps_its_first_spelling(house, first, second):
    house.do("admit_member", member=first, services=["forexclear"])
    house.join("equities", **{second: M})
    assert house.members("equities", "funded") == {first: M}
    house.refused("already_member", "admit_member", member=second, services=["equities"])


@either_way
def test_so_do_defaults_accounts_and_auctions(house, first, second):
    house.join("swapclear", **{first: M, "D": M})
    house.default("D", default=first)
    step = {"default": second, "service": "swapclear"}
    house.do("record_margin_cover", **step, amount=5, account=first)
    assert house.do("record_loss", **step, amount=7, account=second).warnings == ()
    house.do("open_auction", **step, auction=first, participants={second: {"aip_ratio": 1}})
    house.do("submit_bid", default=second, auction=second, member=second, price=-1)
    house.do("close_auction", default=second, auction=second, winner=second, loss=1)
    assert second not in repr(list(house.backstop.events())).replace("\\xa0", "\xa0")
    assert house.events("loss_recorded")[0]["account"] == first


@either_way
def test_a_respelled_command_is_still_a_duplicate_of_itself(house, first, second):
    house.join("equities", **{first: M})
    fields = {"id": "x", "service": "equities", "member": second, "amount": 2 * M}
    statuses = [house.submit("set_contribution", **fields).status for _ in range(2)]
    assert statuses == ["accepted", "duplicate"]


def test_two_spellings_in_one_mapping_are_refused(house):
    house.join("swapclear", **{COMPOSED: M, "D": M})
    house.default("D")
    both = {COMPOSED: {"aip_ratio": 1}, APART: {"aip_ratio": 0}}
    auction = {"default": "D1", "service": "swapclear", "auction": "A", "participants": both}
    house.refused("malformed", "open_auction", **auction)


def test_two_members_that_were_stored_apart_stay_apart(house, monkeypatch):
    with monkeypatch.context() as as_release_1_0:
        as_release_1_0.setattr("consumers.log.writer.respelled", lambda command, *_: command)
        house.join("equities", **{COMPOSED: M, APART: 2 * M})
    house.do("set_contribution", service="equities", member=APART, amount=3 * M, paid=True)
    assert house.members("equities", "funded") == {COMPOSED: M, APART: 3 * M}
    system = house.backstop._system
    assert list(redecide(system.store, system.writer.sources)) == []


def test_an_enquiry_finds_a_member_by_either_spelling(cli):
    house = House("backstop.db")
    house.join("equities", **{COMPOSED: M})
    house.backstop.close()
    for enquiry in ("statement", "explain"):
        assert cli(enquiry, APART, "--json").json == cli(enquiry, COMPOSED, "--json").json


@either_way
def test_a_risk_file_finds_a_member_by_either_spelling(house, tmp_path, first, second):
    house.join("equities", **{first: M})
    rows = f"day,member,scenario,loss\n2025-05-30,{second},Rally,5\n"
    (tmp_path / "losses.csv").write_text(rows, encoding="utf-8")
    command = "{type: record_stress_losses, at: 2025-06-02, service: equities, file: losses.csv}"
    (tmp_path / "day.yaml").write_text(f"commands: [{command}]")
    assert house.backstop.run(tmp_path / "day.yaml").ok
