"""Agent Members: their appointment, their limits, and their place in Rule 15."""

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
