"""What `deadlines` offers: the right next steps, and none that would be refused."""

from contextlib import suppress

import pytest

from consumers.log.replay import Point
from domain.core.times import business_time
from domain.parsing import Invalid, parse_command
from enquiries.next_steps.due import due
from enquiries.past import NOW, past
from enquiries.what_if import what_if
from tests.conftest import ROOT
from tests.enquiring import sources_of, store_of
from tests.house import M
from tests.own_rulebook import own_rulebook


def listed(house):
    with past(store_of(house), NOW) as then:
        return due(then, sources_of(house), business_time(house.at))


def offered(house):
    return {x.command: x for x in listed(house) if x.command and not x.blocked}


def follow(house, command, **more):
    house.do(command, **offered(house)[command].fields | more)


def in_default(house, service="swapclear"):
    house.join(service, ALDER=60 * M, BIRCH=40 * M, DAMSON=20 * M)
    house.default("DAMSON", at="2025-06-10")


def test_a_default_is_run_from_notice_to_completion_by_what_is_offered(house):
    """200 - cover 30 - DAMSON's 20 leaves 150: the funded 100, and half of a call for 100."""
    in_default(house)
    assert set(offered(house)) == {"record_margin_cover", "open_auction", "record_loss"}
    follow(house, "record_margin_cover", amount=30 * M)
    assert set(offered(house)["open_auction"].fields["participants"]) == {"ALDER", "BIRCH"}
    follow(house, "open_auction")
    assert set(offered(house)) == {"fail_auction"}
    house.do("submit_bid", default="D1", auction="A1", member="ALDER", price=-200 * M)
    follow(house, "close_auction", winner="ALDER", loss=200 * M)
    for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
        assert set(offered(house)) == {step}
        follow(house, step)
    assert set(offered(house)) == {"call_unfunded"}
    follow(house, "call_unfunded")
    assert offered(house)["record_payment"].others == ("settle_calls",)
    follow(house, "record_payment")
    follow(house, "record_payment")
    for step in ("attribute_losses", "complete_default_management", "return_unfunded"):
        assert set(offered(house)) == {step}
        follow(house, step)
    follow(house, "settle_calls")
    assert listed(house) == []
    assert house.waterfall("rates")["applied"]["unfunded"] == 50 * M


def test_cover_that_comes_after_the_certificate_of_loss_is_certified_before_rule_19(house):
    house.join("equities", ALDER=9 * M, DAMSON=1 * M)
    house.default("DAMSON", at="2025-06-10")
    house.do("record_loss", default="D1", service="equities", amount=4 * M)
    house.do("certify_default_loss", default="D1")
    assert set(offered(house)) == {"issue_rule19_certificate"}
    house.do("record_margin_cover", default="D1", service="equities", amount=M // 2)
    (step,) = offered(house)
    follow(house, step)


def test_a_loss_beyond_the_calls_leads_to_loss_distribution_and_its_days(house):
    in_default(house, "forexclear")
    house.lose("forexclear", 300 * M)
    follow(house, "call_unfunded")
    house.do("settle_calls", service="forexclear")
    follow(house, "attribute_losses")
    assert set(offered(house)) == {"start_loss_distribution", "invite_voluntary_payments"}
    follow(house, "start_loss_distribution", at="2025-06-13")
    follow(house, "record_cash_flows")
    assert "record_cash_flows" not in offered(house)
    house.at = "2025-06-16"
    assert offered(house)["record_cash_flows"].fields["day"] == "2025-06-16"


def test_an_obligation_says_why_it_cannot_yet_be_met_and_what_can_be_done(house):
    in_default(house)
    house.do("register_account", default="D1", service="swapclear", account="PENSION")
    house.do("set_porting_window", default="D1", service="swapclear", until="2025-06-11T17:00")
    porting = listed(house)[0]
    assert "backup member" in porting.blocked and "appoint_backup_member" in porting.others
    house.do("appoint_backup_member", **porting.fields, backup="ALDER")
    follow(house, "port_account")


def test_no_bid_is_taken_after_an_auctions_closing_time(house):
    in_default(house)
    opening = offered(house)["open_auction"].fields
    house.refused("out_of_order", "open_auction", **opening, closes_at="2025-06-10T08:00")
    house.do("open_auction", **opening, closes_at="2025-06-10T15:00")
    bid = {"default": "D1", "auction": "A1", "member": "ALDER", "price": 1}
    house.do("submit_bid", at="2025-06-10T15:00", **bid)
    house.refused("bidding_closed", "submit_bid", at="2025-06-10T15:00:01", **bid)
    house.at = "2025-06-10T15:01"
    deciding = offered(house)["close_auction"]
    assert (deciding.until, deciding.others) == (
        business_time("2025-06-10T15:00"),
        ("fail_auction",),
    )


@pytest.mark.parametrize("example", ["whole-default", "lehman-2008", "nasdaq-2018"])
def test_no_step_that_is_offered_at_any_point_of_a_history_is_refused(house, example):
    """Those whose fields are all known are given to a what-if, which is not how they were tried."""
    assert house.backstop.run(ROOT / "examples" / f"{example}.yaml").ok
    store, sources, tried = store_of(house), sources_of(house), set()
    for last in (each for each in house.backstop.events() if each["endscommand"]):
        point = Point(position=int(last["sequence"]))
        with past(store, point) as then:
            rows = due(then, sources, business_time(last["time"]))
        for row in (each for each in rows if each.command and not each.blocked):
            with suppress(Invalid):
                command = parse_command({"type": row.command, "at": last["time"], **row.fields})
                (outcome,) = what_if(store, sources, [command], point).outcomes
                assert outcome.status == "accepted", (point, row, outcome)
                tried.add(row.command)
    assert "certify_default_loss" in tried


@pytest.mark.parametrize(("at", "codes"), [("14:59", ["closed_early"]), ("15:00", [])])
def test_a_sale_before_the_closing_time_draws_a_warning(house, at, codes):
    in_default(house)
    follow(house, "open_auction", closes_at="2025-06-10T15:00")
    auction = {"default": "D1", "auction": "A1"}
    house.do("submit_bid", **auction, member="ALDER", price=-5)
    closed = house.do("close_auction", at=f"2025-06-10T{at}", **auction, winner="ALDER", loss=5)
    assert [each.code for each in closed.warnings] == codes


@pytest.mark.parametrize(("loss", "amount"), [(150, "30.00"), (500, None)])
def test_a_call_that_the_rules_do_not_size_is_offered_for_what_is_lacking(house, loss, amount):
    """The Defaulter's 20 and ALDER's 100 are spent, and 100 more can be called."""
    cited = {"value": 1, "rule": 6}
    unfunded = {"rule": 6, "limit": cited, "business_days_to_pay": cited}
    rulebook = own_rulebook([[{"pot": "funded"}], [{"pot": "unfunded"}]], unfunded=unfunded)
    house.do("adopt_rulebook", rulebook=rulebook)
    house.join("listed", ALDER=100, DAMSON=20)
    house.default("DAMSON", at="2025-06-10")
    house.lose("listed", loss)
    assert offered(house)["call_unfunded"].fields.get("amount") == amount
    follow(house, "call_unfunded", amount=amount or 100)
    assert "call_unfunded" not in offered(house)
