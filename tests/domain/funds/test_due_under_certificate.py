"""A further loss does not undo what a certificate made due (Rule 21(b)). Model-worked."""

import pytest

ITS = {"default": "D1", "service": "forexclear"}


@pytest.fixture(params=["attributed", "not attributed"])
def sixty_is_due(house, request):
    house.join("forexclear", A=100, B=100, D=0)
    house.default("D", at="2025-06-10")
    house.do("record_loss", **ITS, amount=60)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    if request.param == "attributed":
        house.do("attribute_losses", default="D1")
    house.do("record_loss", **ITS, amount=10)
    house.do("certify_default_loss", default="D1")
    return house


def test_a_repayment_leaves_the_share_that_is_due(sixty_is_due):
    sixty_is_due.do("set_contribution", service="forexclear", member="B", amount=0, paid=True)
    sixty_is_due.attribute()
    assert sixty_is_due.waterfall("forexclear")["borne"] == {"A": 40, "B": 30}


def test_the_shares_that_are_due_reduce_the_fund(sixty_is_due):
    sixty_is_due.do("call_unfunded", **ITS)
    sixty_is_due.do("settle_calls", service="forexclear")
    # 60 of 200 is 30%.
    assert sixty_is_due.members("forexclear", "unfunded") == {"A": 30, "B": 30, "D": 0}
