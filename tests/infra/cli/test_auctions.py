"""`backstop auctions`, `accounts` and `agents`."""

from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"


def line_of(printed, start):
    return " ".join(
        next(x for x in printed.out.splitlines() if x.strip().startswith(start)).split()
    )


def test_an_auction_shows_how_each_member_bid_and_what_it_bore(cli):
    assert cli("run", CASES / "auctions/rates-classes-of-bidder.yaml").status == 0
    shown = cli("auctions", "D1", "GBP")
    assert (
        line_of(shown, "ALDER")
        == "ALDER expected 1/2 200.00 -400.00 100% won 100% at -400.00 100.00"
    )
    assert line_of(shown, "CEDAR") == "CEDAR expected 1/2 100.00 -350.00 100% not accepted 100.00"
    assert (
        line_of(cli("auctions", "D1"), "GBP")
        == "GBP swapclear house sold GBP 0.00 400.00 0.00 300.00"
    )
    assert cli("auctions", "D1", "GBP", "--json").json["classes"]["FIR"] == "short_bidders"

    mistyped = cli("auctions", "D1", "GPB")
    assert (mistyped.status, "did you mean GBP" in mistyped.err) == (2, True)


def test_a_replay_to_before_the_close_shows_no_bid(cli):
    cli("run", CASES / "auctions/rates-classes-of-bidder.yaml")
    last_bid = [x for x in cli("events").lines if "bid_submitted" in x["type"]][-1]
    shown = cli("auctions", "D1", "GBP", "--position", int(last_bid["sequence"]))
    assert "Bids received, and sealed: 5" in shown.out
    assert "-400.00" not in shown.out


def test_accounts_show_porting_net_sums_and_entitlements(cli):
    cli("run", CASES / "accounts/porting-and-entitlements.yaml")
    shown = cli("accounts", "D1")
    assert "ported to ALDER" in line_of(shown, "PENSION")
    assert line_of(shown, "house") == "house GBP 5.00 -250.00 2025-06-20"
    assert "FUNDS Y GBP 25.00 5.00 defaulter" in " ".join(shown.out.split())
    assert cli("accounts", "D1", "--json").json["PENSION"]["ported"] == "60.00"
    assert cli("accounts", "D9").status == 2


def test_agents_show_their_resources_and_their_members(cli):
    cli("run", CASES / "agents/agent-resources.yaml")
    assert line_of(cli("agents"), "OAK") == "OAK 40.00 DAMSON (75%)"
    before = cli("agents", "--as-of", "2025-06-09", "--json").json
    assert before["repoclear"]["OAK"] == {"resource": "100.00", "sponsors": {"DAMSON": "0.75"}}
