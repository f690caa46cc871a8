"""A proposal holds a summary and a hash, however large its step. The limits are lowered."""

import pytest

from domain.approvals import summary
from domain.approvals.figures import fingerprint
from domain.model.proposal import Effect
from tests.domain.approvals.test_four_eyes import approve, propose, with_approval
from tests.house import House

CLIENTS = [f"C{number}" for number in range(12)]
CERTIFY = {"type": "certify_default_loss", "default": "D1"}


@pytest.fixture
def house(tmp_path, monkeypatch):
    """Each of twelve clients has lost 30, and has cover of 10."""
    monkeypatch.setattr(summary, "MAX_ENTRIES", 5)
    house = House(tmp_path / "backstop.db")
    house.join("swapclear", ALDER=300, BIRCH=100, DAMSON=40)
    house.default("DAMSON")
    for client in CLIENTS:
        account = {"default": "D1", "service": "swapclear", "account": client}
        house.do("record_margin_cover", **account, amount=10)
        house.do("record_loss", **account, amount=30)
    house.do("set_four_eyes", required=True)
    with house.backstop:
        yield house


def test_the_summary_accounts_for_every_penny(house):
    propose(house, CERTIFY, at=house.at)
    [event] = house.events("step_proposed")
    assert event["summary"]["net"] == {
        "GBP": {
            "default/D1/rates/cover/*": "-120.00",
            "applied/D1/rates/margin_cover": "120.00",
            "fund/rates/swapclear/DAMSON/funded": "-40.00",
            "applied/D1/rates/defaulter_contribution": "40.00",
        }
    }
    assert event["summary"]["events"]["backstop.default_loss_certified.v1"] == 1
    [certificate] = (x["data"] for x in event["effects"] if "certified" in x["type"])
    assert certificate["funds"]["rates"]["default_loss"] == "240.00"


def test_the_approver_can_see_all_that_the_hash_stands_for(house, cli):
    with_approval(house, CERTIFY)
    propose(house, {"type": "certify_net_sums", "default": "D1"}, at=house.at)
    held = cli("proposals", "P1", "--json").json
    assert held["summary"]["abridged"] and "accounts" not in held["effects"][0]["data"]
    assert "--whole" in cli("proposals", "P1").out

    whole = cli("proposals", "P1", "--whole", "--json").json
    assert fingerprint(Effect(**each) for each in whole["effects"]) == held["figures"]
    accounts = whole["effects"][0]["data"]["accounts"]
    assert {accounts[client]["payable"]["GBP"] for client in CLIENTS} == {"-20.00"}
    assert approve(house).status == "accepted"
    assert cli("proposals", "P1", "--whole").status == 2


def test_it_lapses_on_a_figure_that_the_summary_leaves_out(house, cli):
    with_approval(house, CERTIFY)
    propose(house, {"type": "certify_net_sums", "default": "D1"}, at=house.at)
    house.do("record_treasury_sum", default="D1", currency="GBP", amount=1)
    assert approve(house).code == "proposal_lapsed"
    assert "has lapsed" in cli("proposals", "P1", "--whole").err


def test_a_rehearsal_leaves_the_books_as_they_were(house):
    propose(house, CERTIFY, at=house.at)
    assert approve(house).status == "accepted"
    assert house.waterfall("rates")["applied"] == {
        "margin_cover": 120,
        "defaulter_contribution": 40,
    }
    house.check()
