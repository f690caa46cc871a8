"""Auctions, ballots, warnings, corrections and the auditor's questions, in Chromium."""

import re

from playwright.sync_api import expect

from tests.endgame import Spent
from tests.house import M
from tests.infra.http.site import NOTICE


def test_an_auction_is_opened_bid_in_and_closed_by_following_the_pages(site, visit):
    site.with_members().house.default("DAMSON", at="2025-06-10")
    olive = visit("olive", "operator")
    olive.go("defaults/D1")
    olive.follow("Auction the Defaulter's contracts")
    expect(olive.main.get_by_label("Participants: name")).to_have_count(3)
    olive.fill(description="GBP swaps to 30 years", closes_at="2199-01-02 15:00")
    olive.record()

    for member, way, amount, said in (
        ("BIRCH", "I am to be paid", "900,000,000", "You will be paid GBP 900,000,000.00"),
        ("CEDAR", "I will pay", "5.5", "You will pay GBP 5.50"),
        ("ALDER", "I am to be paid", "500000000", "You will be paid GBP 500,000,000.00"),
    ):
        bidder = visit(member.lower(), "member", member=member)
        bidder.follow("Go to bids and votes")
        bidder.sees("GBP swaps to 30 years")
        bidder.main.get_by_label(way).check()
        bidder.fill(amount=amount)
        bidder.press("Review the bid")
        bidder.sees(f"{said} to take the whole portfolio")
        if member == "CEDAR":
            bidder.press("Cancel")
            continue
        bidder.press("Confirm the bid")
        bidder.sees("Your receipt is position")
        bidder.sees(f"Your bid: y{said[1:]}")
    alder = bidder
    alder.sees("Your contributions at stakeGBP 400,000,000.00")
    assert "900,000,000" not in alder.main.text_content()

    olive.follow("D1")
    olive.follow("Decide the auction A1")
    olive.sees("The log will record that you looked")
    assert "900,000,000" not in olive.main.text_content()
    olive.press("Show the bids")
    ranking = olive.card("Choose the winner").get_by_role("row")
    expect(ranking).to_have_text(
        [re.compile(each) for each in ("^Rank", "^1ALDERis paid GBP 500,000,000", "^2BIRCH")]
    )
    olive.follow("Accept this bid")
    expect(olive.main.get_by_label("Loss", exact=True)).to_have_value("500000000.00")
    olive.record()
    looks = [x for x in site.house.backstop.events() if "bids_viewed" in x["type"]]
    # The ranking, and then the preview of the close.
    assert [each["commandby"] for each in looks] == ["olive", "olive"]
    assert site.house.waterfall("rates")["loss"] == 500 * M
    alder.go("members")
    expect(alder.row("Auctions", "A1")).to_contain_text("Won")

    olive.go("log")
    olive.fill(member="BIRCH", type="bid submitted")
    olive.press("Filter")
    expect(olive.main.locator("tbody tr")).to_have_text([re.compile("birch for BIRCH")])


def test_a_ballot_says_what_each_answer_means_for_the_voter(site, visit):
    """A's contribution is 50, so its Trigger Amount is the floor of 200. The ballot doubles it."""
    spent = Spent(site.house)
    spent.start()
    spent.do("open_ballot")
    voter = visit("anna", "member", member="A")
    voter.follow("Go to bids and votes")
    voter.sees("Trigger Amount rises from USD 200,000,000.00 to USD 400,000,000.00")
    voter.sees("If it is lostYour Trigger Amount stays at USD 200,000,000.00")
    voter.sees("those for it hold 75% of the fund")
    voter.press("Vote against")
    voter.sees("You vote against")
    assert site.house.events("vote_cast") == []
    voter.press("Confirm the vote")
    voter.sees("You voted against")
    assert [x["in_favour"] for x in site.house.events("vote_cast")] == [False]


def test_a_warning_is_shown_first_and_nothing_is_recorded_but_what_was_previewed(site, visit):
    house = site.with_default().house
    house.do("set_strict", required=True)
    olive = visit("olive", "operator")
    olive.go("steps/settle_calls?service=swapclear")
    olive.fill(at="2152-06-12")
    olive.press("Check the figures")
    olive.sees("Warning:")
    olive.sees("3 members payGBP 800,000,000.00")
    olive.press("Record")  # The browser holds it back, since the box is not ticked.
    house.do("record_payment", service="swapclear", member="ALDER", amount=100 * M)
    olive.acknowledge()
    olive.press("Record")
    olive.sees("Nothing was recorded")
    olive.sees("3 members payGBP 700,000,000.00")
    assert house.members("swapclear", "due")["ALDER"] == 300 * M
    olive.acknowledge()
    olive.press("Record")
    olive.sees("Recorded at position")
    assert house.members("swapclear", "due")["ALDER"] == 0


def test_a_refusal_names_forms_and_not_commands(site, visit):
    house = site.with_members().house
    house.default("DAMSON")
    house.do("record_loss", default="D1", service="swapclear", amount=900 * M)
    olive = visit("olive", "operator")
    olive.go("steps/attribute_losses")
    olive.press("Check the figures")
    olive.sees("use “Certify default loss” first")


def test_a_loss_is_replaced_under_four_eyes_with_each_members_figures_shown(site, visit):
    """Of 1,700, the Defaulter and the house meet 740. At 1,140 the members bear 400 and not 800."""
    house = site.with_members().house
    house.default("DAMSON", at="2025-06-10")
    house.do("record_margin_cover", default="D1", service="swapclear", amount=500 * M)
    house.lose("swapclear", 1700 * M, by="oscar")
    house.do("set_four_eyes", required=True)
    olive, arthur = visit("olive", "operator"), visit("arthur", "approver")
    olive.go("history?default=D1")
    olive.follow("Record loss")
    olive.follow("Replace")
    expect(olive.main.get_by_label("Amount")).to_have_value("1700000000.00")
    olive.fill(reason="The loss was misread", amount="1,140,000,000")
    olive.check()
    birch = "250,000,000.00125,000,000.00\u2212125,000,000.00"
    olive.sees(birch)
    olive.press("Propose for approval")
    olive.sees("Another person must approve this")
    arthur.go("approvals")
    arthur.follow("Correct")
    arthur.sees("ReplaceRecord loss: D1 · SwapClear · 1,700,000,000.00with")
    arthur.sees(birch)
    arthur.acknowledge()
    arthur.press("Approve these figures")
    arthur.sees("Approved by arthur")
    assert house.waterfall("rates")["borne"]["BIRCH"] == 125 * M

    arthur.go("history?corrected=true")
    arthur.follow("Record loss")
    arthur.sees("The loss was misread")
    arthur.sees("olive, approved by arthur")
    arthur.go("log?type=loss_recorded")
    expect(arthur.main.locator("tbody tr")).to_have_text(
        [re.compile("Rule 8default/D1oscar"), re.compile("Superseded")]
    )


def test_a_void_takes_in_the_steps_that_it_upsets_and_a_missed_step_is_inserted(site, visit):
    house = site.with_members().house
    house.default("CEDAR", at="2025-06-10")
    house.do("record_loss", default="D1", service="swapclear", amount=5 * M)
    olive = visit("olive", "operator")
    olive.go("history")
    olive.follow("Issue default notice")
    olive.follow("Void")
    olive.fill(reason="The wrong member")
    olive.press("Check the figures")
    olive.press("Void it too")
    expect(olive.main.locator(".amendment")).to_have_count(2)
    olive.press("Insert a step")
    olive.main.get_by_label("Step").select_option(label="Issue default notice")
    olive.fill(default="D1", member="DAMSON", ground="5(a)", at="2025-06-10")
    olive.record()
    default = house.state()["defaults"]["D1"]
    assert (default["member"], default["funds"]["rates"]["loss"]) == ("DAMSON", "0.00")
    olive.follow("See the correction")
    expect(olive.card("What it changed").locator("tbody tr")).to_have_count(3)


def test_the_log_and_the_history_are_turned_oldest_first(site, visit):
    site.house.join("equities", **{f"M{number:02}": 100 for number in range(60)})
    audrey = visit("audrey", "auditor")
    top = audrey.main.locator("tbody tr td").first
    for page, route, rows in (
        ("log", "lists/events", "entries"),
        ("history", "history", "commands"),
    ):
        api = site.person(page, "auditor")
        oldest = [str(x["position"]) for x in api.read(route, after=0, limit=200)[rows]]
        audrey.go(page)
        for link, at in (("Oldest first", 0), ("Newer", 50), ("First page", 0)):
            audrey.follow(link)
            expect(top).to_have_text(oldest[at])
        audrey.fill(member="M07")
        audrey.press("Filter")
        its = [str(x["position"]) for x in api.read(route, after=0, member="M07")[rows]]
        expect(top).to_have_text(its[0])
        audrey.follow("Newest first")
        expect(top).to_have_text(its[-1])
        assert its[0] != its[-1]


def test_as_of_takes_a_time_of_day(site, visit):
    house = site.with_members().house
    house.do(**NOTICE, at="2025-06-10")
    for at, amount in (("10:30:20", 5), ("14:00", 7)):
        house.do(
            "record_loss", at=f"2025-06-10T{at}", default="D1", service="swapclear", amount=amount
        )
    audrey = visit("audrey", "auditor")
    audrey.go("defaults/D1?as_of=2025-06-10")
    audrey.sees("Loss12.00")
    audrey.page.get_by_label("time of day").fill("10:30")
    audrey.sees("Loss5.00")


def test_long_tables_are_paged_searched_and_sorted_and_keep_their_place(site, visit):
    house = site.house
    house.join("swapclear", **{f"BANK{n:03}": (n + 1) * M for n in range(150)})
    house.default("BANK000", at="2025-06-10")
    for n in range(120):
        house.do("register_account", default="D1", service="swapclear", account=f"CLIENT-{n}")
    house.lose("swapclear", 6000 * M)
    house.do("call_unfunded", default="D1", service="swapclear")
    olive = visit("olive", "operator")
    for address in (
        *("funds", "members", "members/BANK007", "calls", "documents", "log", "history"),
        *("changes?from=1", "tables/balances", "steps/settle_calls", "defaults/D1"),
    ):
        olive.go(address)
        elements, height = olive.size()
        assert elements < 2000 and height < 2500, address
    expect(olive.card("What next")).to_contain_text("and 148 more like it")
    expect(olive.card("Timeline")).to_contain_text("Account registered \u00d7120")

    bearers = olive.card("Rates waterfall")
    names = bearers.locator(".list tbody td:first-child")
    expect(names.first).to_have_text("BANK149")
    bearers.get_by_role("button", name="Member").click()
    bearers.get_by_role("button", name="Next page").click()
    expect(names.first).to_have_text("BANK011")
    position = house.do("settle_calls", service="swapclear").position
    expect(olive.page.locator("#when")).to_contain_text(f"position {position}")
    expect(bearers).to_contain_text("11\u201320 of 149")
    bearers.get_by_label("Search").fill("bank14")
    expect(names).to_have_text([f"BANK{n}" for n in range(140, 150)])


def test_a_closure_asks_for_each_members_close_out_or_takes_them_from_a_file(site, visit):
    spent = Spent(site.house)
    spent.start().do("end_loss_distribution")
    spent.do("determine_insufficient_resources", without_invitation=True)
    olive = visit("olive", "operator")
    olive.go("defaults/D1")
    olive.follow("Close out every contract")
    expect(olive.main.locator("input[name=close_out]:invalid")).to_have_count(3)
    content = b"member,close_out\nA,30\nB,-10\nC,-20\n"
    file = {"name": "accounts.csv", "mimeType": "text/csv", "buffer": content}
    olive.main.get_by_label("File").set_input_files(file)
    olive.record()
    (taken,) = site.house.events("final_account_taken")
    assert [x["close_out"] for x in taken["accounts"].values()] == ["30.00", "-10.00", "-20.00"]
