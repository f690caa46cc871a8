"""Each slip draws its warning, and its nearest innocent neighbour draws none."""

from datetime import UTC, datetime

import pytest

from domain.parsing import parse_command
from infra.access.callers import Caller
from tests.house import House, M

NOW = datetime(2025, 6, 20, 12, tzinfo=UTC)
LEI = "5493001KJTIIGC8Y1R12"
IN_D1 = {"default": "D1", "service": "swapclear"}


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


@pytest.fixture
def house():
    house = House(clock=lambda: NOW)
    house.join("swapclear", ALDER=100 * M, BIRCH=100 * M, CEDAR=100 * M, DAMSON=10 * M)
    yield house
    house.check()


@pytest.fixture
def in_default(house):
    house.default("DAMSON", at="2025-06-10")
    return house


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("2025-06-21T12:00:00Z", []),
        ("2025-06-21T12:00:01Z", ["future_date"]),
        ("2025-03-03", []),
        ("2024-06-03", ["old_date"]),
    ],
)
def test_a_business_time(house, at, expected):
    assert codes(house.do("set_fx_rate", at=at, base="GBP", quote="USD", rate=1)) == expected


def test_a_command_with_no_date_does_not_make_the_next_one_old():
    house = House(clock=lambda: NOW.replace(year=2030))
    house.join("equities", A=M)
    assert house.backstop.submit({"type": "set_strict", "required": True}).status == "accepted"
    assert codes(house.do("admit_member", member="B", services=["equities"])) == []


@pytest.mark.parametrize(("day", "expected"), [("2025-06-19", []), ("2025-06-23", ["future_date"])])
def test_a_day_of_risk_data(house, day, expected):
    rows = [
        {"day": day, "member": member, "scenario": "Rally", "loss": 1}
        for member in ("ALDER", "BIRCH", "CEDAR", "DAMSON")
    ]
    assert codes(house.do("record_stress_losses", service="swapclear", rows=rows)) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"amount": 300 * M, "due_on": "2025-06-04"}, []),
        ({"amount": 0}, []),
        ({"amount": 950 * M}, ["unusual_amount"]),
        ({"amount": 11 * M}, ["unusual_amount"]),
        ({"amount": 110 * M, "due_on": "2026-06-04"}, ["distant_date"]),
    ],
)
def test_a_contribution(house, fields, expected):
    outcome = house.do("set_contribution", service="swapclear", member="ALDER", **fields)
    assert codes(outcome) == expected


@pytest.mark.parametrize(("amount", "expected"), [(M, []), (10_000, ["unusual_amount"])])
def test_a_first_contribution_in_thousands(house, amount, expected):
    house.do("admit_member", member="ELM", services=["swapclear"])
    outcome = house.do("set_contribution", service="swapclear", member="ELM", amount=amount)
    assert codes(outcome) == expected


def test_a_capped_amount(house):
    drawn = [
        codes(house.do("set_capped_amount", fund="rates", amount=x * M)) for x in (20, 45, 450)
    ]
    assert drawn == [[], [], ["unusual_amount"]]


def test_an_inverted_rate(house):
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    assert codes(house.do("set_fx_rate", base="USD", quote="GBP", rate="0.78")) == []
    outcome = house.do("set_fx_rate", base="USD", quote="GBP", rate="1.28")
    assert codes(outcome) == ["unusual_amount"]


def test_an_lei(house):
    assert codes(house.do("update_member", member="ALDER", lei=LEI)) == []
    assert codes(house.do("update_member", member="ALDER", lei=LEI, name="Alder Bank")) == []
    assert codes(house.do("update_member", member="BIRCH", lei=LEI[:-1] + "3")) == ["bad_lei"]
    [taken] = house.do("admit_member", member="ELM", services=["equities"], lei=LEI).warnings
    assert (taken.code, "ALDER" in taken.message) == ("bad_lei", True)


@pytest.mark.parametrize(
    ("member", "expected"), [("Alder", ["new_member"]), ("ELDER", []), ("ALDER", [])]
)
def test_a_members_id(house, member, expected):
    assert codes(house.do("admit_member", member=member, services=["equities"])) == expected


@pytest.mark.parametrize(
    ("account", "meant"),
    [
        *((x, "house") for x in ("House", "HOUSE", "hosue", "hous", "houses", "housr", "house.")),
        *((x, "client-01") for x in ("Client-01", "client_01", "client1", "clinet-01")),
        *((x, "PENSION") for x in ("PENSON", "PENSIONS", "PÉNSION")),
        *((x, None) for x in ("house", "client-01", "client-02", "client-10", "client-011")),
        *((x, None) for x in ("FUND-B", "TRUSTB", "warehouse", "PENSION-2")),
    ],
)
def test_an_accounts_name(in_default, account, meant):
    in_default.do("record_margin_cover", **IN_D1, amount=M, account="client-01")
    in_default.do("register_account", **IN_D1, account="PENSION", kind="individual", clients=["P"])
    for each in ("FUND-A", "TRUSTA"):
        in_default.do("record_loss", **IN_D1, amount=M, account=each)
    warnings = in_default.do("record_loss", **IN_D1, amount=2 * M, account=account).warnings
    told = [(x.code, x.message.rpartition("did you mean ")[2]) for x in warnings]
    assert told == ([("new_account", f"{meant}?")] if meant else [])
    assert codes(in_default.do("record_margin_cover", **IN_D1, amount=M, account=account)) == []


@pytest.mark.parametrize(
    ("cover", "loss", "expected"),
    [(0, 900, []), (0, 9000, ["unusual_amount"]), (8000, 9000, [])],
)
def test_a_loss_is_judged_by_the_fund_and_the_cover(in_default, cover, loss, expected):
    assert codes(in_default.do("record_margin_cover", **IN_D1, amount=cover * M)) == []
    assert codes(in_default.do("record_loss", **IN_D1, amount=loss * M)) == expected


def bid(house, **prices):
    participants = {member: {"aip_ratio": 1} for member in prices}
    house.do("open_auction", **IN_D1, auction="A", participants=participants)
    return [
        house.do("submit_bid", default="D1", auction="A", member=member, price=price * M)
        for member, price in prices.items()
    ]


@pytest.mark.parametrize(
    ("price", "expected"), [(-90, []), (90, ["bid_sign"]), (-900, ["unusual_amount"])]
)
def test_a_bid_is_compared_when_it_is_made_and_at_the_close(in_default, price, expected):
    *_, last = bid(in_default, ALDER=-70, BIRCH=-80, CEDAR=price)
    close = in_default.do("close_auction", default="D1", auction="A", winner="ALDER", loss=70 * M)
    assert codes(last) == codes(close) == expected
    assert not any(map(str.isdigit, "".join(x.message for x in last.warnings + close.warnings)))


def test_a_bidder_with_a_credential_learns_nothing_of_the_other_bids(in_default):
    bid(in_default, ALDER=-70, BIRCH=-80)
    fields = {"id": "b", "default": "D1", "auction": "A", "member": "CEDAR", "price": 90 * M}
    signed = Caller("cedar", ("member",), "CEDAR").sign(
        parse_command({"type": "submit_bid", **fields})
    )
    outcome = in_default.backstop._system.writer.submit(signed)
    assert (outcome.status, outcome.warnings) == ("accepted", ())


@pytest.mark.parametrize(("loss", "expected"), [(95, []), (0, []), (700, ["far_from_bid"])])
def test_an_auction_loss(in_default, loss, expected):
    bid(in_default, ALDER=-70, BIRCH=-80)
    close = in_default.do("close_auction", default="D1", auction="A", winner="ALDER", loss=loss * M)
    assert codes(close) == expected


@pytest.mark.parametrize(("loss", "expected"), [(50, []), (500, ["loss_uncovered"])])
def test_a_completion(in_default, loss, expected):
    in_default.lose("swapclear", loss * M)
    outcome = in_default.do("complete_default_management", default="D1", fund="rates")
    assert codes(outcome) == expected


def test_a_completion_does_not_undo_a_notice(in_default):
    outcome = in_default.do("complete_default_management", default="D1", fund="rates")
    assert codes(outcome) == ["empty_default"]


def test_a_refusal_comes_before_any_warning(house):
    outcome = house.refused("unknown_default", "record_loss", **IN_D1, amount=M, account="House")
    assert outcome.warnings == ()


def test_a_flow_with_a_nought_too_many(house):
    house.default("DAMSON", at="2025-06-10")
    house.lose("swapclear", 700 * M)
    house.do("start_loss_distribution", default="D1", fund="rates")
    day = {"type": "record_cash_flows", "default": "D1", "fund": "rates", "day": "2025-06-11"}
    for amount, expected in ((700, []), (7000, ["unusual_amount"])):
        flows = {"at": "2025-06-11", "flows": [{"member": "ALDER", "amount": amount * M}]}
        [outcome] = house.backstop.what_if([day | flows])["outcomes"]
        assert (outcome["status"], [x["code"] for x in outcome["warnings"]]) == (
            "accepted",
            expected,
        )


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ({"ALDER": 100, "BIRCH": 100, "CEDAR": 100}, []),
        ({"ALDER": 100, "CEDAR": 100}, ["member_left_out"]),
        # All of the 1,200m that 310m funded and 300m unfunded leave.
        ({"ALDER": 690, "CEDAR": -100}, []),
    ],
)
def test_a_final_account(in_default, listed, expected):
    in_fund = {"default": "D1", "fund": "rates"}
    in_default.lose("swapclear", 1200 * M)
    in_default.do("call_unfunded", **IN_D1)
    in_default.do("settle_calls", service="swapclear")
    in_default.do("attribute_losses", default="D1")
    in_default.do("invite_voluntary_payments", **in_fund)
    in_default.do("determine_insufficient_resources", at="2025-06-12", **in_fund)
    accounts = [{"member": member, "close_out": amount * M} for member, amount in listed.items()]
    outcome = in_default.do("close_service", at="2025-06-16", **in_fund, accounts=accounts)
    assert codes(outcome) == expected


@pytest.mark.parametrize(
    ("at", "amount", "expected"),
    [("2025-06-10", 4, []), ("2025-06-11", 4, ["same_again"]), ("2025-06-11", 5, [])],
)
def test_a_loss_that_is_keyed_twice(in_default, at, amount, expected):
    in_default.do("record_loss", **IN_D1, amount=4 * M)
    assert codes(in_default.do("record_loss", **IN_D1, at=at, amount=amount * M)) == expected


@pytest.mark.parametrize(
    ("at", "amount", "expected"),
    [
        ("2025-06-04", 4, ["same_again"]),
        ("2025-06-04", 5, []),
        ("2025-06-19", 4, []),
        ("2025-06-04", 400, ["unusual_amount"]),
    ],
)
def test_a_recovery(house, at, amount, expected):
    house.default("DAMSON")
    house.lose("swapclear", 50 * M)
    recovery = {"default": "D1", "fund": "rates"}
    assert codes(house.do("record_recovery", **recovery, at="2025-06-03", amount=4 * M)) == []
    assert codes(house.do("record_recovery", **recovery, at=at, amount=amount * M)) == expected
