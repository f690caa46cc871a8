"""Agent Members: their appointment, their limits, and their place in Rule 15."""

from collections import Counter
from decimal import Decimal

import pytest

from domain.core.errors import Malformed

REPO = {"service": "repoclear"}
OAK = REPO | {"default": "D1", "agent": "OAK"}


@pytest.fixture
def sponsored(house):
    house.join("repoclear", ALDER=200, DAMSON=40, FIR=40)
    house.join("swapclear", ALDER=200, DAMSON=0)
    house.do("appoint_agents", **REPO, member="DAMSON", agents={"OAK": "0.5", "YEW": "0.5"})
    house.do("appoint_agents", **REPO, member="FIR", agents={"OAK": 1})
    house.do("set_agent_resource", **REPO, agent="OAK", amount=50)
    house.do("set_agent_resource", **REPO, agent="YEW", amount=10)
    return house


def resources(house):
    return {name: each["resource"] for name, each in house.state()["agents"]["repoclear"].items()}


def test_an_agents_resource_is_not_used_for_another_members_default(sponsored):
    sponsored.default("ALDER")
    sponsored.lose("repoclear", 500)
    assert sponsored.waterfall("repoclear")["borne"] == {"DAMSON": 40, "FIR": 40}
    assert resources(sponsored) == {"OAK": "50.00", "YEW": "10.00"}


def test_an_agents_resource_stays_in_its_business(sponsored):
    sponsored.default("DAMSON")
    sponsored.lose("swapclear", 100)
    assert sponsored.waterfall("rates")["applied"] == {"defaulter_contribution": 40, "funded": 60}


def test_one_resource_stands_behind_all_of_an_agents_members(sponsored):
    sponsored.default("FIR", "D0")
    sponsored.lose("repoclear", 85, "D0")
    sponsored.default("DAMSON")
    sponsored.lose("repoclear", 140)
    # 100 is beyond the contribution: OAK has 5 left, and YEW 10.
    assert sponsored.waterfall("repoclear")["applied"]["agent_resource"] == 15


def test_certifying_again_does_not_pass_one_agents_share_to_the_other(sponsored):
    sponsored.default("DAMSON")
    sponsored.do("record_loss", default="D1", **REPO, amount=100)
    for _ in range(3):
        sponsored.do("certify_default_loss", default="D1")
    assert resources(sponsored) == {"OAK": "20.00", "YEW": "0.00"}
    sponsored.do("issue_rule19_certificate", default="D1")
    assert (
        sponsored.events("rule19_certificate_issued")[0]["funds"]["repoclear"]["net_sum"] == "20.00"
    )


def test_nobody_else_pays_while_a_buffer_is_unapplied(sponsored):
    sponsored.default("DAMSON")
    sponsored.do("record_loss", default="D1", **REPO, amount=300)
    sponsored.do("certify_default_loss", default="D1")
    sponsored.do("issue_rule19_certificate", default="D1")
    sponsored.do("record_agent_buffer", **OAK, amount=5)
    sponsored.refused("loss_not_certified", "attribute_losses", default="D1")


def test_nothing_of_an_agents_is_released_while_its_members_default_is_managed(sponsored):
    sponsored.default("DAMSON")
    sponsored.do("record_agent_buffer", **OAK, amount=5)
    sponsored.refused("default_in_progress", "set_agent_resource", **REPO, agent="OAK", amount=49)
    sponsored.refused("default_in_progress", "return_agent_buffer", **OAK)
    sponsored.refused(
        "already_in_default", "appoint_agents", **REPO, member="DAMSON", agents={"ASH": 1}
    )

    sponsored.do("complete_default_management", default="D1", fund="repoclear")
    sponsored.do("set_agent_resource", **REPO, agent="OAK", amount=0)
    sponsored.do("return_agent_buffer", **OAK)
    sponsored.refused("nothing_to_return", "return_agent_buffer", **OAK)


def test_the_contracts_of_different_agents_are_never_one_portfolio(sponsored):
    sponsored.default("DAMSON")
    portfolio = REPO | {"default": "D1", "portfolio": "P"}
    sponsored.refused(
        "accounts_mixed", "form_portfolio", **portfolio, accounts={"OAK": 1, "YEW": 1}
    )
    sponsored.refused("unknown_agent", "record_agent_buffer", **OAK | {"agent": "ASH"}, amount=1)


def test_only_repoclear_has_sponsored_members(sponsored):
    sponsored.refused(
        "no_sponsored_clearing",
        "appoint_agents",
        service="swapclear",
        member="ALDER",
        agents={"OAK": 1},
    )
    with pytest.raises(Malformed, match=r"come to 0\.9"):
        sponsored.submit("appoint_agents", **REPO, member="ALDER", agents={"OAK": "0.9"})


def test_an_agent_can_default_and_its_resource_stays_behind_its_members(house):
    house.join("repoclear", A=100, S=20)
    house.do("appoint_agents", service="repoclear", member="S", agents={"ELM": 1})
    resource = {"type": "set_agent_resource", "service": "repoclear", "agent": "ELM"}
    house.do(**resource, amount=10)
    house.refused("unknown_member", "issue_default_notice", default="D2", member="X", ground="5(m)")
    assert [each.code for each in house.default("ELM", "D2").warnings] == ["agent_in_default"]
    assert house.state()["defaults"]["D2"]["member"] == "ELM"
    house.refused("already_in_default", "admit_member", member="ELM", services=["repoclear"])
    house.refused("default_in_progress", **resource, amount=0)
    house.do("appoint_agents", service="repoclear", member="S", agents={"FIR": 1})
    house.do(**resource, amount=0)


def test_an_agents_limit_is_its_resource_as_set_whatever_another_default_has_taken(sponsored):
    sponsored.default("FIR", "D0")
    sponsored.default("DAMSON")
    sponsored.lose("repoclear", 85, "D0")
    sponsored.do("set_agent_resource", **REPO, agent="OAK", amount=80)
    sponsored.lose("repoclear", 240, account="OAK")
    # D0 took 45 of OAK's 50. Once it is made good, this default may have 50, and no more.
    assert sponsored.waterfall("repoclear")["applied"]["agent_resource"] == 50


def test_agents_answer_for_a_loss_on_any_account_of_their_member(sponsored):
    sponsored.default("DAMSON")
    sponsored.lose("repoclear", 60, account="GILTS")
    assert resources(sponsored) == {"OAK": "40.00", "YEW": "0.00"}


def test_a_buffer_is_among_the_resources_behind_the_base_price(sponsored):
    sponsored.default("DAMSON")
    sponsored.do("record_agent_buffer", **OAK, amount=7)
    sponsored.do("open_auction", default="D1", **REPO, auction="P", participants=["ALDER"])
    # The contribution of 40, the resources of 50 and 10, and the buffer.
    assert sponsored.events("auction_opened")[0]["initial_resources"]["defaulter"] == "107.00"


def test_what_a_defaulter_is_repaid_as_an_agent_goes_into_its_own_net_sum(house):
    house.join("repoclear", A=100, S=20, T=30)
    house.join("swapclear", A=100, ELM=10)
    for member in "ST":
        house.do("appoint_agents", **REPO, member=member, agents={"ELM": 1})
    house.do("set_agent_resource", **REPO, agent="ELM", amount=8)
    house.default("ELM", "D2")
    house.default("S")
    house.do("record_agent_buffer", default="D1", **REPO, agent="ELM", amount=3)
    house.do("complete_default_management", default="D1", fund="repoclear")
    house.do("return_agent_buffer", default="D1", **REPO, agent="ELM")
    house.do("return_surplus", default="D1")
    house.do("set_contribution", **REPO, member="T", amount=25)
    house.do("settle_calls", **REPO)
    house.do("appoint_agents", **REPO, member="T", agents={"FIR": 1})
    house.do("set_agent_resource", **REPO, agent="ELM", amount=0)
    house.lose("swapclear", 100, "D2")
    # The buffer of 3, the contribution of 20, the reduction of 5 and the resource of 8.
    applied = {"margin_cover": 36, "defaulter_contribution": 10, "funded": 54}
    assert house.waterfall("rates", "D2")["applied"] == applied


def test_a_recovery_that_a_defaulted_members_losses_do_not_need_goes_to_its_agents(sponsored):
    sponsored.default("ALDER", "D0")
    sponsored.lose("repoclear", 440, "D0")
    sponsored.default("FIR")
    sponsored.do("record_margin_cover", default="D1", **REPO, amount=9)
    sponsored.do("record_recovery", default="D0", fund="repoclear", amount=40)
    sponsored.lose("repoclear", 12)
    sponsored.do("complete_default_management", default="D1", fund="repoclear")
    sponsored.do("return_surplus", default="D1")
    # FIR bore 20 of D0, all recovered. Its own loss takes its 9, and then 3 of that 20.
    repaid = [x["repaid"] for x in sponsored.events("agents_repaid") if x["member"] == "FIR"]
    assert repaid == [{"OAK": "37.00"}]


def test_a_resource_is_not_repaid_after_completion_while_it_has_a_loss_to_meet(sponsored):
    sponsored.default("FIR")
    sponsored.do("record_loss", default="D1", **REPO, amount=70)
    sponsored.do("complete_default_management", default="D1", fund="repoclear")
    repay = REPO | {"type": "set_agent_resource", "agent": "OAK", "amount": 0}
    sponsored.refused("loss_not_certified", **repay)
    sponsored.do("certify_default_loss", default="D1")
    sponsored.do(**repay)
    assert sponsored.waterfall("repoclear")["applied"]["agent_resource"] == 30


def recovered_by_agents(house):
    repaid = Counter()
    for event in house.events("agents_repaid"):
        repaid.update({agent: Decimal(x) for agent, x in event["repaid"].items()})
    return repaid


@pytest.fixture
def oak_has_lost_30(house):
    house.join("repoclear", A=100, S=100, D=0)
    house.do("appoint_agents", **REPO, member="S", agents={"OAK": 1})
    house.default("D")
    house.lose("repoclear", 60)
    return house


def test_a_recovery_goes_to_the_agents_that_bore_the_loss(oak_has_lost_30):
    house, recovery = oak_has_lost_30, {"default": "D1", "fund": "repoclear"}
    house.do("record_recovery", **recovery, amount=20)
    house.do("appoint_agents", **REPO, member="S", agents={"YEW": 1})
    house.lose("repoclear", 120)
    house.do("appoint_agents", **REPO, member="S", agents={"ASH": 1})
    house.do("record_recovery", **recovery, amount=80)
    # OAK had 10 of the first. S's 40 of the second goes 20 : 60, as they are still out of pocket.
    assert recovered_by_agents(house) == {"OAK": 20, "YEW": 30}
    house.do("record_recovery", **recovery, amount=500)
    assert recovered_by_agents(house) == {"OAK": 30, "YEW": 60}
    house.check()


def test_a_former_agent_shares_a_recovery_with_the_present_one(oak_has_lost_30):
    house = oak_has_lost_30
    house.do("appoint_agents", **REPO, member="S", agents={"YEW": 1})
    house.lose("repoclear", 20)
    house.do("record_recovery", default="D1", fund="repoclear", amount=40)
    assert recovered_by_agents(house) == {"OAK": 15, "YEW": 5}


def test_a_former_agents_recovery_is_no_cover_for_its_former_member(oak_has_lost_30):
    house = oak_has_lost_30
    house.do("appoint_agents", **REPO, member="S", agents={"YEW": 1})
    house.default("S", "D2")
    house.do("record_recovery", default="D1", fund="repoclear", amount=60)
    house.lose("repoclear", 80, "D2")
    assert recovered_by_agents(house) == {"OAK": 30}
    applied = {"defaulter_contribution": 70, "funded": 10}
    assert house.waterfall("repoclear", "D2")["applied"] == applied
