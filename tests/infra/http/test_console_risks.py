"""A member's exposure, the reverse drill and what-ifs, in Chromium."""

import re

from playwright.sync_api import expect

from tests.enquiring import stress
from tests.house import M


def test_a_members_home_page_gives_the_most_that_it_can_lose(site, visit):
    site.with_default()
    cedar = visit("carol", "member", member="CEDAR")
    cedar.go("members?as_of=2025-06-12")
    # Its 150 is spent and 150 is called. Two more defaults can call 300, and haircuts take 300.
    card = "The most at stake"
    expect(cedar.card(card)).to_contain_text("In all (GBP)750,000,000.00")
    for title, cited, amount in (
        ("Called, not yet paid", "", 150),
        ("Callable in the period (3 defaults in 6 months)", "Rule S8(d)", 300),
        ("for one default", "Rule S8(c)", 150),
        ("Loss distribution", "Rule CS4(a)", 300),
    ):
        expect(cedar.row(card, title)).to_contain_text(f"{cited}{amount},000,000.00")
    expect(cedar.card(card)).to_contain_text("Closure: What is owed")
    cedar.go("members?as_of=2025-06-09")
    expect(cedar.card(card)).to_contain_text("In all (GBP)900,000,000.00")


def test_a_funds_page_draws_the_reverse_drill(site, visit):
    site.with_members()
    audrey = visit("audrey", "auditor")
    card = "Rates reverse drill"
    expect(audrey.card(card)).to_contain_text("It needs a whole day of stress losses")
    stress(site.house, "swapclear", **{"<b>Up</b>": {"BIRCH": 250 * M, "DAMSON": 200 * M}})
    audrey.press("Try again")
    # Their own 450 and the 40, over their 450; and then the others' 550.
    for layer, said in (
        ("Capped Amount", "1.09 .BIRCH, DAMSON in <b>Up</b>"),
        ("Members' funded", "2.32 .*No number does"),
    ):
        expect(audrey.row(card, layer)).to_contain_text(re.compile(said))
    audrey.go("what-if")
    audrey.sees("Only an operator")


def test_a_default_is_supposed_and_nothing_is_recorded(site, visit):
    site.with_members().house.do("set_four_eyes", required=True)
    olive = visit("olive", "operator")
    before = site.house.state()
    olive.follow("What if")
    olive.fill(member="DAMSON", loss="1,200,000,000")
    olive.press("Suppose it")
    # 1,200 - 200 - 40 takes the survivors' 800, and leaves 160.
    olive.sees("3 members loseGBP 800,000,000.00")
    olive.sees("Left uncoveredGBP 160,000,000.00")
    olive.press("Add an unfunded call")
    expect(olive.row("What would happen", "ALDER").first).to_contain_text("480,000,000.00")

    olive.main.get_by_text("Record loss").first.click()
    olive.main.locator("details[open]").get_by_label("Amount").fill("260000000")
    olive.press("Try these steps")
    # 200 and 20 of the 1,000 is under the trigger of a quarter.
    olive.sees("Step 6, Call unfunded, would be refused")
    olive.sees("3 members loseGBP 20,000,000.00")

    olive.fill(loss="340000000")
    olive.press("Suppose it")
    olive.sees("3 members loseGBP 100,000,000.00")
    expect(olive.card("Steps").get_by_role("group")).to_have_count(5)
    assert site.house.state() == before
