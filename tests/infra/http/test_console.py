"""The console, in Chromium, against a real server."""

import re
from fractions import Fraction

from playwright.sync_api import expect

from domain.catalogue import COMMAND_TYPES
from infra.access import tokens
from projections.catalogue import all_tables
from tests.conftest import ROOT
from tests.house import M
from tests.infra.http.browser import PATIENCE
from tests.infra.http.site import NOTICE

WATERFALL = "Rates waterfall"
ELSEWHERE = {"propose", "approve", "reject", "view_bids", "correct"}
SPOILT = r"undefined|NaN|\[object|>null<|>false<"


def test_a_default_is_run_with_four_eyes_audited_and_seen_by_a_member(site, visit):
    """In millions: 1,700 - margin 500 - DAMSON's 200 - the Capped Amount 40 leaves 960. The others'
    800 goes first, and 160 comes from a call. BIRCH has 250 of each 800, so it bears 300."""
    site.with_members().house.do("set_four_eyes", required=True)
    olive, arthur = visit("olive", "operator"), visit("arthur", "approver")

    def check(step, at="2025-06-11", **fields):
        olive.follow(step, None if "notice" in step else olive.card("What next"))
        olive.fill(**fields, at=at)
        olive.check()

    def record(step, **fields):
        check(step, **fields)
        olive.press("Record")
        olive.follow("D1")

    def with_approval(step, shown, **fields):
        check(step, **fields)
        olive.press("Propose for approval")
        olive.sees("Another person must approve this")
        if "notice" not in step:
            olive.follow("D1")
            olive.sees("is waiting for approval. olive proposed it")
            expect(olive.card("What next").get_by_role("link", name=step)).to_have_count(0)
        arthur.follow("Approvals 1", arthur.page.get_by_role("navigation"))
        arthur.card("Waiting").get_by_role("link").click()
        arthur.sees(shown)
        arthur.acknowledge()
        arthur.press("Approve these figures")
        arthur.sees("Approved by arthur")
        expect(olive.main).not_to_contain_text(
            re.compile("waiting for|must approve")
        )  # by the feed

    olive.go("defaults")
    notice = {"member": "DAMSON", "ground": "A missed payment to", "at": "2025-06-10"}
    with_approval("Issue default notice", "A missed payment to the clearing house", **notice)
    olive.follow("D1")
    record("Record the Margin Cover", amount="500,000,000", at="2025-06-10")
    record("Record a loss", amount="1700000000")
    with_approval("Certify the Default Loss", "Left uncoveredGBP 1,000,000,000.00")
    with_approval("Issue the Rule 19 Certificate", "1,000,000,000.00")
    with_approval("Meet the uncovered loss", "3 members loseGBP 800,000,000.00")
    with_approval("Call Unfunded Contributions", "3 members are called forGBP 800,000,000.00")
    record("Settle calls", at="2025-06-12")
    with_approval("Meet the uncovered loss", "250,000,000.00300,000,000.00", at="2025-06-12")
    expect(olive.card("What next")).to_contain_text("Complete the default's management")
    expect(olive.row("Timeline", "Unfunded call made")).to_contain_text("olive, approved by arthur")
    expect(olive.row(WATERFALL, "Members' unfunded")).to_contain_text("160,000,000.00")
    assert site.house.waterfall("rates")["borne"] == {
        "ALDER": 480 * M,
        "BIRCH": 300 * M,
        "CEDAR": 180 * M,
    }
    pairs = [(x["proposer"], x["approver"]) for x in site.house.events("proposal_approved")]
    assert pairs == [("olive", "arthur")] * 6

    # The auditor drags back to when the call had been made, and not yet paid.
    audrey = visit("audrey", "auditor")
    audrey.go("defaults/D1")
    expect(audrey.row(WATERFALL, "BIRCH")).to_contain_text("300,000,000.00")
    events = list(site.house.backstop.events())
    called = next(int(x["id"]) for x in events if "unfunded_call_made" in x["type"])
    box, mouse = audrey.page.get_by_role("slider").bounding_box(), audrey.page.mouse
    left, width, middle = box["x"] + 8, box["width"] - 16, box["y"] + box["height"] / 2
    mouse.move(left + width, middle)
    mouse.down()
    mouse.move(left + width * called / len(events), middle, steps=8)
    mouse.up()
    expect(audrey.page.locator("#when")).to_contain_text(f"Past · position {called} of")
    expect(audrey.row(WATERFALL, "Uncovered")).to_contain_text("160,000,000.00")
    audrey.follow("250,000,000.00", audrey.row(WATERFALL, "BIRCH"))
    audrey.sees("Why this figure?")
    movement = audrey.main.locator("details details").first
    expect(movement.locator("summary").first).to_contain_text("Rates Annex 2.5(a)(i)")
    movement.locator("summary .says").first.click()
    expect(movement.locator("code").filter(has_text="800,000,000.00").first).to_be_visible()
    audrey.follow("event", movement)
    applied = next(x for x in events if "contributions_applied" in x["type"])
    audrey.sees(applied["hash"])

    birch = visit("bella", "member", member="BIRCH")
    expect(birch.card("Cost of defaults")).to_contain_text("300,000,000.00")
    for address in ("members", "calls", "documents", "explain/BIRCH"):
        birch.go(address)
        assert not re.search("ALDER|CEDAR|480,000,000|180,000,000", birch.main.text_content())
    for address in ("funds", "defaults/D1", "members/ALDER", "explain/ALDER", "log", "approvals"):
        birch.go(address)
        expect(birch.main).to_have_text("A member sees only its own position")


def test_the_keyboard_reaches_the_pages_the_past_and_a_step(site, visit):
    head = site.with_default().house.state()["position"]
    olive = visit("olive", "operator")
    keys, when = olive.page.keyboard, olive.page.locator("#when")
    keys.press("4")
    expect(olive.row("Outstanding calls", "CEDAR")).to_contain_text("150,000,000.00")
    keys.press("[")
    olive.sees("No call is outstanding")
    expect(when).to_contain_text(f"position {head - 1} of {head}")
    keys.press("]")
    expect(when).to_contain_text("Now")
    keys.press("6")
    expect(olive.main.get_by_label("Find a step")).to_be_focused()
    keys.type("set capped\n")
    expect(olive.main.get_by_label("Fund")).to_be_focused()
    olive.tab_through("equities", "12\n")
    expect(olive.main.get_by_role("button", name="Record")).to_be_focused()
    keys.press("Enter")
    olive.sees("Recorded at position")
    assert site.house.state()["funds"]["equities"]["capped_amount"] == "12.00"


def test_a_form_tells_its_faults_keeps_what_is_typed_and_takes_lists_and_files(site, visit):
    site.with_default()
    olive = visit("olive", "operator")
    olive.go("steps/open_auction?default=D1")
    olive.fill(service="swapclear", auction="A1", reserve_price="a lot", at="2025-06-12")
    for member, ratio in (("ALDER", "0.75"), ("BIRCH", "0.25")):
        olive.press("Add to participants")
        olive.tab_through(member, ratio)
    olive.press("Check the figures")
    olive.sees("'a lot' is not a number")
    expect(olive.main.get_by_label("Reserve price")).to_have_attribute("aria-invalid", "true")
    position = site.house.do("settle_calls", service="swapclear").position
    expect(olive.page.locator("#when")).to_contain_text(f"position {position}")
    olive.fill(reserve_price="")
    olive.record()
    (opened,) = site.house.events("auction_opened")
    assert Fraction(opened["participants"]["ALDER"]["aip_ratio"]) == Fraction("0.75")

    olive.go("steps/record_margins")
    olive.fill(service="swapclear")
    content = b"day;member;end_of_day;peak\n03/04/2025;ALDER;100;120\n"
    file = {"name": "margins.csv", "mimeType": "text/csv", "buffer": content}
    olive.main.get_by_label("File", exact=True).set_input_files(file)
    olive.press("Check the figures")
    olive.sees(re.compile("date.order", re.I))
    olive.main.get_by_label("Date order").select_option(label="Dmy")
    olive.record()
    assert "2025-04-03" in str(site.house.events("risk_data_recorded"))


def test_an_approver_sees_a_proposal_lapse_and_rejects_it(site, visit):
    olive = site.with_members().person("olive", "operator")
    olive.give("propose", proposal="P1", command=NOTICE, at="2025-06-10")
    arthur = visit("arthur", "approver")
    arthur.go("approvals/P1")
    arthur.sees("Approve these figures")
    site.house.default("DAMSON", "D2")
    arthur.sees("has lapsed")
    expect(arthur.main.get_by_role("button")).to_have_text(["Reject"])
    arthur.main.get_by_label("Reason").fill("Overtaken")
    arthur.press("Reject")
    arthur.sees("Rejected by arthur")


def test_every_page_and_form_draws_for_a_whole_default(site, visit):
    assert site.house.backstop.run(ROOT / "examples" / "whole-default.yaml").ok
    state = site.house.state()
    default, member = (
        next(iter(state["defaults"])),
        next(iter(site.house.events("member_admitted")))["member"],
    )
    olive = visit("olive", "operator")
    pages = ["funds", "defaults", "members", "calls", "approvals", "documents", "changes", "log"]
    pages.append("history")
    for address in (
        *(f"{page}{point}" for page in pages for point in ("", "?position=0")),
        *(f"defaults/{default}", f"members/{member}", f"explain/{member}", "log/1", "reference"),
        *("tables", *(f"tables/{table}" for table in all_tables())),
        *(f"steps/{x}" for x in COMMAND_TYPES.keys() - ELSEWHERE),
        *("auction/SECOND?default=D1", "correct?insert=true"),
    ):
        olive.go(address)
        olive.page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
        drawn = olive.main.inner_html()
        assert "<h1>" in drawn, address
        assert not re.search(SPOILT, drawn), address
    drawn = olive.page.evaluate(
        """async events => {
            const [{ h }, { effects }] = await Promise.all(
                ["dom", "facts"].map(name => import(`/console/${name}.js`)));
            return h("div", {}, events.map(each => effects([each]))).innerHTML;
        }""",
        list(site.house.backstop.events()),
    )
    assert "Recovery applied" in drawn and not re.search(SPOILT, drawn)


def test_the_members_rows_account_for_a_closure_and_voluntary_payments(site, visit):
    """The figures are those worked in the example's comments."""
    assert site.house.backstop.run(ROOT / "examples" / "whole-default.yaml").ok
    birch = ["60,000,000.00", "20,000,000.00", "170,000,000.00", "138,200,000.00"]
    audrey = visit("audrey", "auditor")
    audrey.go("defaults/D1")
    expect(audrey.row("ForexClear waterfall", "BIRCH").get_by_role("link")).to_have_text(
        ["BIRCH", *birch]
    )
    for title in ("Closure of ForexClear", "Loss distribution in ForexClear"):
        audrey.card(title).get_by_role("heading").click()
    expect(audrey.row("Closure of ForexClear", "CEDAR")).to_contain_text("\u221220,000,000.00")
    expect(audrey.row("Loss distribution in ForexClear", "17 Jun")).to_contain_text(
        "600,000,000.00"
    )
    bella = visit("bella", "member", member="BIRCH")
    expect(bella.row("Cost of defaults", "ForexClear").get_by_role("link")).to_have_text(birch)
    bella.follow("170,000,000.00")
    expect(bella.main.locator(".working")).to_contain_text("Less its share of the shortfall")


def test_a_document_opens_to_be_printed(site, visit):
    site.with_default()
    audrey = visit("audrey", "auditor")
    audrey.go("defaults/D1")
    audrey.follow("Documents")
    with audrey.context.expect_page() as opened:
        audrey.main.get_by_role("button", name="Rule 19").click()
    expect(opened.value.locator("body")).to_contain_text("1,000,000,000.00")


def test_users_text_stays_text(site, visit):
    name = '<img src=x onerror="alert(1)">/#?%'
    site.house.join("equities", **{name: 5})
    anyone = visit()
    anyone.follow(name)
    expect(anyone.main.get_by_role("heading", level=1)).to_have_text(name)
    expect(anyone.main.locator("img")).to_have_count(0)
    expect(anyone.page.locator("footer")).to_contain_text("backstop token add")


def test_a_wrong_token_is_told_and_a_revoked_one_clears_the_screen(site, visit):
    secret = site.with_members().token("audrey", "auditor")
    audrey = visit()
    audrey.sign_in("bst_wrong")
    audrey.sees("The token is not known")
    audrey.sign_in(secret)
    audrey.sees("ALDER")
    tokens.revoke(site.system.store, "audrey")
    audrey.sees("The token is revoked")
    expect(audrey.page.locator("body")).not_to_contain_text("ALDER")


def test_another_houses_pools_and_local_times_are_shown(site, visit):
    assert site.house.backstop.run(ROOT / "examples/houses/krx.yaml").ok
    olive = visit("olive", "operator")
    olive.go("defaults/D1")
    expect(olive.main).to_contain_text(re.compile("Junior reserve.*funded.*Senior reserve"))
    olive.go("log")
    expect(olive.main).to_contain_text("09:00 GMT+9")


def test_a_fold_opened_while_the_log_redraws_the_page_stays_open(site, visit):
    site.with_default()
    audrey, held = visit("audrey", "auditor"), []
    audrey.go("defaults/D1")
    audrey.page.route("**/lists/timeline?*", lambda route: held.append(route), times=1)
    position = site.house.do("settle_calls", service="swapclear").position
    for _ in range(PATIENCE // 50):
        if not held:
            audrey.page.wait_for_timeout(50)
    audrey.page.wait_for_timeout(500)  # for the rest of the redraw to be fetched
    audrey.card("Certificates").get_by_role("heading").click()
    audrey.main.evaluate(
        """main => {
            window.drawn = [];
            const note = () => drawn.push(main.querySelector("[aria-label=Certificates]").open);
            new MutationObserver(note).observe(main, {childList: true});
        }"""
    )
    held[0].continue_()
    expect(audrey.page.locator("#when")).to_contain_text(f"position {position}")
    assert set(audrey.page.evaluate("drawn")) == {True}
