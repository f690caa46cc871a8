from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.endgame import Spent
from tests.house import House, M


def revise(house, loss, amount):
    house.do("revise_loss", default="D1", loss=loss, amount=amount)


@pytest.mark.parametrize(
    ("amount", "applied"),
    [
        (
            260,
            {"defaulter_contribution": 20, "funded": 100, "unfunded": 100, "loss_distribution": 40},
        ),
        (170, {"defaulter_contribution": 20, "funded": 100, "unfunded": 50}),
        (70, {"defaulter_contribution": 20, "funded": 50}),
        (5, {"defaulter_contribution": 5}),
        (0, {}),
    ],
)
def test_a_fall_is_given_back_in_reverse_order(house, amount, applied):
    spent = Spent(house).start()
    spent.day(11, A=300)
    revise(house, 1, amount * M)
    assert (spent["loss"], spent["applied"], spent["uncovered"]) == (amount, applied, 0)
    assert sum(spent.members("funded").values()) == 120 - min(amount, 120)


def test_a_rise_is_certified_and_attributed_like_a_new_loss(house):
    spent = Spent(house, loss=70, calls=False)
    revise(house, 1, 90 * M)
    house.refused("loss_not_certified", "attribute_losses", default="D1")
    house.do("certify_default_loss", default="D1")
    house.refused("certificate_required", "attribute_losses", default="D1")
    house.attribute()
    assert spent["borne"] == {"A": 35, "B": 21, "C": 14}
    house.refused("unknown_loss", "revise_loss", default="D1", loss=2, amount=1)


def test_history_is_kept(house):
    spent = Spent(house, loss=70, calls=False)
    before = house.state()
    revise(house, 1, 30 * M)
    assert house.backstop.replay(position=before["position"]) == before
    assert spent["borne"] == {"A": 5, "B": 3, "C": 2}


def test_a_contribution_that_was_replaced_is_owed_to_its_member(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("complete_default_management")
    house.do("set_contribution", service="forexclear", member="A", amount=50 * M, paid=True)
    revise(house, 1, 30 * M)
    assert spent.members("due") == {"A": -20}
    house.do("settle_calls", service="forexclear")
    assert spent.members("funded") == {"A": 50, "B": 27, "C": 18}


def test_nobody_keeps_both_a_contribution_and_a_recovery_for_it(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("record_recovery", amount=40 * M)
    revise(house, 1, 30 * M)
    assert spent["recovered"] == spent["borne"] == {"A": 5, "B": 3, "C": 2}
    # Of the 40 that they were paid, they owe back 30.
    assert spent.members("funded") == {"A": 45, "B": 27, "C": 18}
    assert spent.members("due") == {"A": 15, "B": 9, "C": 6}
    house.do("settle_calls", service="forexclear")
    assert (spent.members("funded")["A"], spent.members("due")) == (45, {})
    assert spent.last("recovery_applied", "retained") == 30


def test_a_recovery_for_haircuts_that_were_not_needed_passes_to_contributions(house):
    spent = Spent(house).start()
    spent.day(11, B=300)
    spent.do("record_recovery", amount=80 * M)
    spent.do("complete_default_management")
    revise(house, 1, 250 * M)
    assert spent["haircuts"] == {"B": 30}
    assert spent["recovered"] == {"A": 25, "B": 45, "C": 10}


def test_a_clients_freed_cover_stays_its_own(house):
    house.join("equities", A=100, D=10)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="equities", amount=50, account="client")
    house.do("record_loss", default="D1", service="equities", amount=50, account="client")
    house.lose("equities", 40)
    revise(house, 1, 5)
    assert house.waterfall("equities")["borne"] == {"A": 30}


def test_late_cover_of_a_client_frees_the_house_cover_for_the_members(house):
    house.join("equities", A=100, D=10)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="equities", amount=20)
    house.lose("equities", 20, account="client")
    house.lose("equities", 40)
    house.do("record_margin_cover", default="D1", service="equities", amount=50, account="client")
    house.do("reattribute_losses", default="D1")
    assert house.waterfall("equities")["borne"] == {"A": 10}


def test_spare_cover_is_divided_between_funds_again(house):
    for service in ("equities", "repoclear", "swapclear"):
        house.join(service, A=1000, D=10)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="swapclear", amount=100)
    house.do("record_loss", default="D1", service="equities", amount=200)
    house.lose("repoclear", 200)
    revise(house, 1, 50)
    # The cover now goes 20 and 80. Each fund then has its own 10, and the spare 10 goes 20 to 110.
    assert house.waterfall("equities")["borne"] == {"A": Decimal("18.46")}
    assert house.waterfall("repoclear")["borne"] == {"A": Decimal("101.54")}


def test_a_fund_takes_back_the_cover_that_it_lent(house):
    for service in ("equities", "repoclear"):
        house.join(service, A=1000, D=10)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="equities", amount=100)
    house.lose("repoclear", 200)
    house.lose("equities", 130)
    assert house.waterfall("equities")["borne"] == {"A": 20}
    assert house.waterfall("repoclear")["borne"] == {"A": 190}
    # A program that still asks for this is not refused, although the work is done.
    house.do("reattribute_losses", default="D1")


def test_a_shared_capped_amount_is_shared_afresh(house):
    house.do("adopt_rulebook", edition="2013")
    for service in ("equities", "swapclear"):
        house.join(service, A=500 * M, D=10 * M)
    house.default("D")
    house.do("record_loss", default="D1", service="swapclear", amount=20 * M)
    house.lose("equities", 40 * M)
    house.lose("swapclear", 80 * M)
    house.do("reattribute_losses", default="D1")
    # The 20 million goes 30 to 90.
    assert house.waterfall("equities")["borne"] == {"A": 25 * M}
    assert house.waterfall("swapclear")["borne"] == {"A": 75 * M}


SERVICES = ("equities", "swapclear", "forexclear")


def run(edition, cover, losses):
    house = House()
    house.do("adopt_rulebook", edition=edition)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.2637")
    for service in SERVICES:
        house.join(service, A=1400, B=600, D=40)
    for fund in house.state()["funds"] if edition == "2025-01" else ["equities"]:
        house.do("set_capped_amount", fund=fund, amount=25)
    house.default("D")
    for service, amount in zip(SERVICES, cover, strict=True):
        house.do("record_margin_cover", default="D1", service=service, amount=amount)
    for service, amount in losses:
        house.do("record_loss", default="D1", service=service, amount=amount)
    house.attribute()
    return house


@settings(max_examples=15)
@given(
    st.sampled_from(["2025-01", "2013"]),
    st.tuples(*[st.integers(0, 200)] * 3),
    st.lists(st.tuples(st.sampled_from(SERVICES), st.integers(1, 250)), min_size=1, max_size=4),
    st.integers(0, 3),
    st.integers(0, 250),
)
@example("2025-01", (0, 0, 0), [("equities", 60), ("equities", 59), ("swapclear", 92)], 0, 18)
@example("2025-01", (0, 0, 90), [("equities", 250), ("swapclear", 250)], 0, 150)
@example("2013", (0, 0, 0), [("equities", 250), ("forexclear", 250)], 0, 45)
def test_a_revision_ends_where_the_right_figure_would_have(edition, cover, losses, place, amount):
    place %= len(losses)
    right = list(losses)
    right[place] = (losses[place][0], amount)
    revised, direct = run(edition, cover, losses), run(edition, cover, right)
    direct.refused("nothing_to_reattribute", "reattribute_losses", default="D1")
    revise(revised, place + 1, amount)
    if amount > losses[place][1]:
        revised.attribute()
    for fund in direct.state()["defaults"]["D1"]["funds"]:
        assert revised.waterfall(fund) == direct.waterfall(fund)
    revised.check()
