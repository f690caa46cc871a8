"""Rules 15(d) to (g), 19, 21 and 22. The figures are model-worked from those rules."""

from decimal import Decimal

import pytest


@pytest.fixture
def fund(house):
    house.join("equities", A=300, B=100, X=50, Y=100)
    house.do("set_capped_amount", fund="equities", amount=20)
    house.default("X", at="2025-06-10")


def certified_loss(house, amount):
    house.do("record_loss", default="D1", service="equities", amount=amount)
    house.do("certify_default_loss", default="D1")


def certificate(house, **insurance):
    house.do("issue_rule19_certificate", default="D1", insurance=insurance)
    return house.state()["defaults"]["D1"]["certificates"][-1]["funds"]["equities"]


def test_nothing_follows_an_uncertified_loss(house, fund):
    house.refused("loss_not_certified", "issue_rule19_certificate", default="D1")
    house.do("record_loss", default="D1", service="equities", amount=60)
    for step in ("issue_rule19_certificate", "attribute_losses"):
        assert house.refused("loss_not_certified", step, default="D1").rule == "16(b)"


def test_cover_that_comes_late_must_be_applied_first(house, fund):
    certified_loss(house, 60)
    house.do("record_margin_cover", default="D1", service="equities", amount=4)
    house.refused("loss_not_certified", "attribute_losses", default="D1")


def test_a_loss_that_stops_at_the_capped_amount_needs_no_certificate(house, fund):
    certified_loss(house, 70)
    house.do("attribute_losses", default="D1")
    assert house.waterfall("equities")["uncovered"] == 0


def test_a_penny_more_is_refused_whole_until_each_loss_has_a_certificate(house, fund):
    certified_loss(house, "70.01")
    assert house.refused("certificate_required", "attribute_losses", default="D1").rule == "19"
    certificate(house)
    house.do("certify_default_loss", default="D1")  # nothing new, so the certificate stands
    house.do("attribute_losses", default="D1")
    assert house.waterfall("equities")["borne"] == {"A": Decimal("0.01")}
    certified_loss(house, 5)
    house.refused("certificate_required", "attribute_losses", default="D1")


def test_certificates_are_cumulative(house, fund):
    certified_loss(house, 80)
    assert certificate(house)["net_sum"] == "30.00"
    house.do("attribute_losses", default="D1")
    certified_loss(house, 15)
    second = certificate(house)
    assert (second["contribution_applied"], second["net_sum"]) == ("50.00", "45.00")


def test_insurance_comes_between_the_capped_amount_and_the_members_and_pays_once(house, fund):
    certified_loss(house, 100)
    assert certificate(house, equities=80)["insurance"] == "50.00"  # no more than the net sum
    house.do("attribute_losses", default="D1")
    assert house.waterfall("equities")["applied"]["insurance"] == 30
    house.lose("equities", 100)
    figures = house.waterfall("equities")
    assert (figures["applied"]["insurance"], figures["borne"]) == (80, {"A": 30, "B": 10, "Y": 10})
    house.refused(
        "insurance_already_applied",
        "issue_rule19_certificate",
        default="D1",
        insurance={"equities": 79},
    )


def test_only_what_is_paid_in_is_applied(house, fund):
    house.lose("equities", 700)
    house.do("call_unfunded", default="D1", service="equities")
    house.do("record_payment", service="equities", member="B", amount=40)
    house.do("attribute_losses", default="D1")
    figures = house.waterfall("equities")
    assert (figures["uncovered"], figures["borne"]) == (90, {"A": 300, "B": 140, "Y": 100})


def test_a_top_up_does_not_raise_a_members_limit_for_an_earlier_default(house, fund):
    house.lose("equities", 700)
    house.do("set_contribution", service="equities", member="A", amount=300, paid=True)
    house.do("attribute_losses", default="D1")
    assert house.waterfall("equities")["borne"]["A"] == 300


def test_a_member_that_joins_during_a_default_is_liable_and_one_after_it_is_not(house, fund):
    house.join("equities", N=500)
    house.do("complete_default_management", default="D1", fund="equities")
    house.join("equities", O=500)
    house.lose("equities", 170)
    assert house.waterfall("equities")["borne"] == {"A": 30, "B": 10, "N": 50, "Y": 10}


def test_a_second_default_gets_what_is_left_of_the_capped_amount(house, fund):
    house.default("Y", "D2")
    house.lose("equities", 65)
    house.lose("equities", 145, "D2")
    second = house.waterfall("equities", "D2")
    assert (second["applied"]["capped_amount"], second["borne"]) == (5, {"A": 30, "B": 10})
    house.do("set_capped_amount", fund="equities", amount=20)
    house.lose("equities", 8, "D2")
    # What is reinstated is for later defaults.
    assert house.state()["funds"]["equities"]["capped_amount"] == "20.00"
    assert house.waterfall("equities", "D2")["borne"] == {"A": 36, "B": 12}


def second_default(house, at):
    house.default("Y", "D2", at=at)
    house.do("record_loss", default="D2", service="equities", amount=210)


def test_a_first_defaulters_leftover_is_used_only_on_request(house, fund):
    second_default(house, "2025-07-01")
    house.attribute("D2")
    assert house.waterfall("equities", "D2")["borne"] == {
        "A": Decimal("67.5"),
        "B": Decimal("22.5"),
    }


def test_a_first_defaulters_leftover_shares_the_loss_for_three_months(house, fund):
    second_default(house, "2025-09-10")
    house.attribute("D2", first_defaulters=["X"])
    assert house.waterfall("equities", "D2")["borne"] == {"A": 60, "B": 20, "X": 10}
    ask = {"default": "D2", "at": "2025-09-11"}
    house.refused("first_defaulter_period_over", "attribute_losses", first_defaulters=["X"], **ask)
    house.refused("not_a_first_defaulter", "attribute_losses", first_defaulters=["A"], **ask)


def test_a_first_defaulters_own_losses_come_before_rule_22(house, fund):
    house.do("record_loss", default="D1", service="equities", amount=5)
    second_default(house, "2025-07-01")
    house.refused("loss_not_certified", "attribute_losses", default="D2", first_defaulters=["X"])


def test_rule_22_reaches_a_leftover_after_the_fund_is_determined_without_it(house, fund):
    house.do("complete_default_management", default="D1", fund="equities")
    for member, amount in {"A": 300, "B": 100, "Y": 100}.items():
        house.do("set_contribution", service="equities", member=member, amount=amount, paid=True)
    second_default(house, "2025-08-04")
    house.attribute("D2", first_defaulters=["X"])
    assert house.waterfall("equities", "D2")["borne"] == {"A": 60, "B": 20, "X": 10}
    # X is no part of the total now: Y's 100 and the others' 80, of 500.
    house.do("call_unfunded", default="D2", service="equities")
    assert house.members("equities", "due")["A"] == 108
