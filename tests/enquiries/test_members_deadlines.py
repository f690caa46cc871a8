"""A member's deadlines skip the staff's sources, and must lose nothing by it."""

from datetime import date

from benchmarks.stories import Size, story
from consumers.log.read_models import current
from projections.auctions import AUCTIONS, open_auctions
from projections.deadlines import deadlines
from tests.enquiring import store_of

TODAY = date(2025, 6, 10)


def test_at_each_step_of_a_whole_default(house):
    seen = set()
    for command in story("whole", Size(clients=3, portfolios=2, accounts=40, members=20, days=1)):
        assert house.backstop.submit(command).status == "accepted"
        with current(store_of(house)) as views:
            everyones = deadlines(views, TODAY)
            seen |= {each.command for each in everyones}
            for member in ("BANK0000", "BANK0001"):
                its = [x for x in everyones if member in (x.member, x.payee)]
                assert deadlines(views, TODAY, member) == its
            assert open_auctions(views) == [
                x for x in views.scan(AUCTIONS) if x[1].status == "open"
            ]
    assert {"close_auction", "record_payment", "pay_closure_instalment"} <= seen


def test_a_defaulter_is_told_of_its_own_net_sum_and_not_a_clients(house):
    house.join("equities", A=10, D=10)
    house.default("D")
    of_default, client = {"default": "D1"}, {"default": "D1", "account": "C"}
    for command in (
        {"type": "register_account", **client, "service": "equities"},
        {"type": "record_margin_cover", **client, "service": "equities", "amount": 3},
        {"type": "close_out_account", **client, "reason": "No backup member"},
        {"type": "record_margin_cover", **of_default, "service": "equities", "amount": 5},
        {"type": "certify_net_sums", **of_default, "payable_on": "2099-01-05"},
    ):
        assert house.backstop.submit(command).status == "accepted"
    with current(store_of(house)) as views:
        assert [(x.command, x.amount) for x in deadlines(views, TODAY, "D")] == [
            ("return_surplus", 500)
        ]
        assert sorted(x.amount for x in deadlines(views, TODAY) if x.command) == [300, 500]
