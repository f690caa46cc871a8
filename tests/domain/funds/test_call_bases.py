"""Who is called, and on what, in each edition that has the same words (F7, F8 and their twins)."""

import pytest

from domain.rulebook.model import Rulebook
from domain.rulebook.succession import up_to_date
from infra.files.rulebooks import edition
from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins

SERVICES_2025 = ["forexclear", "swapclear", "listed_rates", "repoclear", "equities"]
ON_THE_FUND_AMOUNT = [
    ("2025-01", "repoclear"),
    ("2012-05", "forexclear"),
    ("2012-05", "swapclear"),
    ("2013", "forexclear"),
    ("2013", "swapclear"),
    ("2013", "repoclear"),
    ("2016", "swapclear"),
]


def adopt(house, name):
    house.do("adopt_rulebook", edition=name)
    for currency in ("USD", "EUR"):
        house.do("set_fx_rate", base="GBP", quote=currency, rate=1)


def call(house, service, default="D1", **fields):
    house.do("call_unfunded", default=default, service=service, **fields)
    return {member: due for member, due in in_millions(house, service, "due").items() if due > 0}


def repay_defaulter(house, service, default="D1"):
    fund = house.state()["services"][service]["fund"]
    house.do("complete_default_management", default=default, fund=fund)
    house.do("certify_net_sums", default=default)
    house.do("return_surplus", default=default)


@pytest.mark.parametrize(("name", "service"), ON_THE_FUND_AMOUNT)
@pytest.mark.parametrize("joins", ["2025-06-05", "2025-06-11"])
def test_a_joiner_is_called_only_if_it_joined_on_a_determination_date(house, name, service, joins):
    adopt(house, name)
    house.join(service, A=600 * M, D=400 * M)
    for day in sorted([joins, "2025-06-10"]):
        if day == joins:
            admit(house, service, "N", at=day)
            house.do("call_first_contribution", service=service, member="N")
            house.do("settle_calls", service=service)
        else:
            house.default("D", at=day)
    # The day of joining is one under F2(a), R2(a) of 2013 and S2(a) of 2012. 40% of the minimum:
    its = {
        "2012-05 forexclear": 2,
        "2012-05 swapclear": 4,
        "2013 forexclear": 2,
        "2013 repoclear": 1,
    }
    share = its.get(f"{name} {service}") if joins == "2025-06-05" else None
    expected = {"A": 240} | ({"N": share} if share else {})
    assert call(house, service, expected_reduction="0.25") == expected


def test_a_log_whose_edition_is_older_than_a_parameter_follows_the_text_too(house):
    first_released = edition("2025-01").model_dump(mode="json", exclude={"revision"})
    rules = first_released["funds"]["repoclear"]["services"]["repoclear"]["unfunded"]
    del rules["spares_joiners"], rules["measured_on_fund_amount"]
    del first_released["auctions"]["equities"]
    assert "equities" in up_to_date(Rulebook.model_validate(first_released), edition).auctions
    house.do("adopt_rulebook", rulebook=first_released)
    house.join("repoclear", A=600 * M, D=400 * M)
    admit(house, "repoclear", "N", at="2025-06-05")
    house.do("call_first_contribution", service="repoclear", member="N")
    house.do("settle_calls", service="repoclear")
    house.default("D", at="2025-06-10")
    assert call(house, "repoclear", expected_reduction="0.25") == {"A": 240}


def test_the_older_editions_measure_the_fund_amount_and_not_the_contributions(house):
    adopt(house, "2013")
    admit(house, "forexclear", "A", "B", "C", "D")
    record_losses(house, "forexclear", days=35, A=1)
    record_margins(house, "forexclear", days=35, A=70, D=30)
    house.do("determine_contributions", fund="forexclear")
    house.do("settle_calls", service="forexclear")
    house.default("D", at="2025-06-10")
    # The Fund Amount is its floor of 70m, and two minimums make the sum 80m. D has 21m, or 30%.
    assert call(house, "forexclear") == {"A": 14.7, "B": 1.5, "C": 1.5}


@pytest.mark.parametrize("service", SERVICES_2025)
def test_a_determination_on_the_day_of_the_default_is_not_the_base(house, service):
    house.join(service, A=10 * M, B=30 * M, D=40 * M)
    house.at = "2025-07-01T08:00:00"
    for member, millions in {"A": 30, "B": 10, "D": 10}.items():
        house.do("set_contribution", service=service, member=member, amount=millions * M, paid=True)
    house.default("D", at="2025-07-01T15:00:00")
    assert call(house, service, expected_reduction="0.25") == {"A": 5, "B": 15}


@pytest.mark.parametrize("service", SERVICES_2025)
def test_a_member_whose_resignation_has_taken_effect_is_not_called(house, service):
    house.join(service, A=30 * M, B=30 * M, D=60 * M)
    house.do("resign_from_service", service=service, member="B", effective_on="2025-06-12")
    house.default("D", at="2025-06-10")
    house.at = "2025-06-12"
    assert call(house, service, expected_reduction="0.25") == {"A": 15}


@pytest.mark.parametrize("service", SERVICES_2025)
def test_a_repaid_defaulter_no_longer_reduces_the_fund(house, service):
    house.join(service, A=70 * M, B=10 * M, D=20 * M)
    house.default("D", at="2025-06-10")
    house.lose(service, 15 * M)
    repay_defaulter(house, service)
    house.default("B", "D2", at="2025-06-20")
    house.refused("trigger_not_met", "call_unfunded", default="D2", service=service)
    # R9(b) calls only the fall that has happened.
    expected = 7 if service == "repoclear" else 17.5
    assert call(house, service, "D2", expected_reduction="0.25") == {"A": expected}


def test_in_2013_what_a_repaid_defaulters_contribution_met_still_counts(house):
    adopt(house, "2013")
    house.join("swapclear", A=70 * M, B=10 * M, D=20 * M)
    house.default("D", at="2025-06-10")
    house.lose("swapclear", 15 * M)
    repay_defaulter(house, "swapclear")
    house.default("B", "D2", at="2025-06-20")
    # S7: 15m applied and B's 10m, of 100m.
    assert call(house, "swapclear", "D2") == {"A": 17.5}


def test_a_repaid_contribution_lifts_repoclear_back_to_its_floor(house):
    house.join("repoclear", A=400 * M, D=100 * M)
    house.default("D", at="2025-06-10")
    repay_defaulter(house, "repoclear")
    house.refused("floor_not_breached", "call_supplementary", default="D1", fund="repoclear")


@pytest.mark.parametrize(("name", "borne"), [("2025-01", {"A": 15, "N": 15}), ("2013", {"A": 30})])
def test_only_2025_makes_a_joiner_liable_for_an_earlier_default(house, name, borne):
    adopt(house, name)
    house.join("equities", A=50 * M, D=10 * M)
    house.default("D", at="2025-06-10")
    house.join("equities", N=50 * M)
    house.lose("equities", (60 if name == "2013" else 40) * M)
    assert house.waterfall("equities")["borne"] == {k: v * M for k, v in borne.items()}


def test_the_default_of_a_former_member_suspends_nothing_in_the_fund_that_it_left(house):
    house.join("forexclear", A=50 * M, D=10 * M)
    house.do("resign_from_service", service="forexclear", member="D", effective_on="2025-06-09")
    house.do("repay_contribution", service="forexclear", member="D", at="2025-06-09")
    house.default("D", at="2025-06-10")
    record_losses(house, "forexclear", days=35, A=1)
    house.do("determine_contributions", fund="forexclear")
    house.do("settle_calls", service="forexclear")
    assert in_millions(house, "forexclear", "funded") == {"A": 70, "D": 10}
    house.do("certify_net_sums", default="D1")
    house.do("return_surplus", default="D1")
    assert in_millions(house, "forexclear", "funded")["D"] == 0
