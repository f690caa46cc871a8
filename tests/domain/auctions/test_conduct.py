"""How auctions are run: who may bid, what stays sealed, and which step must come first."""

import json

import pytest

from domain.core.errors import Malformed

HALF = {"aip_ratio": "0.5"}
GBP = {"default": "D1", "auction": "GBP"}


@pytest.fixture
def rates(house):
    house.join("swapclear", ALDER=400, BIRCH=200, CEDAR=200, DAMSON=100)
    house.join("listed_rates", ALDER=10, DAMSON=10, LARCH=10)
    house.default("DAMSON")
    house.do(
        "open_auction", **GBP, service="swapclear", participants={"ALDER": HALF, "BIRCH": HALF}
    )
    return house


@pytest.fixture
def repo(house):
    house.join("repoclear", ALDER=300, BIRCH=100, CEDAR=100, DAMSON=100)
    house.join("forexclear", ALDER=300, DAMSON=0)
    house.default("DAMSON")
    house.do("open_auction", **GBP, service="repoclear", participants=["ALDER", "BIRCH"])
    return house


def auction(house, name="GBP"):
    return house.state()["defaults"]["D1"]["auctions"][name]


def test_neither_a_bid_nor_its_bidder_is_public_until_the_close(rates):
    before = rates.state()["position"]
    rates.do("submit_bid", **GBP, member="CEDAR", price="-777.77", by="CEDAR-desk", id="CEDAR-1")

    public = json.dumps([*rates.backstop.events(before), auction(rates), rates.backstop.replay()])
    assert "777.77" not in public
    assert "CEDAR" not in json.dumps([*rates.backstop.events(before), auction(rates)])
    assert auction(rates)["bids_received"] == 1

    rates.do("close_auction", **GBP, winner="CEDAR", loss=5)
    assert rates.events("auction_closed")[0]["bids"]["CEDAR"]["price"] == "-777.77"
    assert auction(rates)["winning_price"] == "-777.77"


def test_the_bids_and_reserve_price_of_a_failed_auction_stay_sealed(repo):
    fields = {"default": "D1", "auction": "B"}
    repo.do(
        "open_auction", **fields, service="repoclear", participants=["ALDER"], reserve_price=-555
    )
    repo.do("submit_bid", **fields, member="ALDER", price=-777)
    repo.do("fail_auction", **fields)

    public = json.dumps([*(each["data"] for each in repo.backstop.events()), repo.state()])
    assert "555.00" not in public and "777.00" not in public
    repo.refused("auction_closed", "submit_bid", **fields, member="ALDER", price=1)


def test_members_risk_figures_are_not_published(rates):
    risks = {"CEDAR": [{"currency": "NOK", "product": "irs", "amount": 1}]}
    rates.do("record_member_risks", default="D1", service="swapclear", risks=risks)
    assert "NOK" not in json.dumps(list(rates.backstop.events()))


def test_a_later_bid_replaces_the_earlier(rates):
    rates.do("submit_bid", **GBP, member="ALDER", price=-150)
    rates.do("submit_bid", **GBP, member="BIRCH", price=-900)
    rates.do("submit_bid", **GBP, member="BIRCH", price=-150)
    rates.do("close_auction", **GBP, winner="ALDER", loss=140)
    rates.attribute()
    # An Equal Bid shares the 30 beyond DAMSON's 110 with the winner, as 200 : 100.
    assert rates.waterfall("rates")["borne"] == {"ALDER": 20, "BIRCH": 10}


@pytest.mark.parametrize(
    ("code", "type", "fields"),
    [
        ("already_in_default", "submit_bid", {"member": "DAMSON", "price": 1}),
        ("unknown_member", "submit_bid", {"member": "NOBODY", "price": 1}),
        ("unknown_member", "submit_bid", {"member": "LARCH", "price": 1}),
        ("unknown_member", "submit_bid", {"member": "BIRCH", "price": 1, "affiliates": ["LARCH"]}),
        ("unknown_auction", "submit_bid", {"member": "BIRCH", "price": 1, "auction": "GPB"}),
        ("not_in_annex", "submit_bid", {"member": "BIRCH", "price": 1, "share": "0.5"}),
        ("no_bid", "close_auction", {"winner": "BIRCH", "loss": 1}),
        ("no_bid", "close_auction", {"winner": "ALDER", "loss": 1, "not_accepted": ["BIRCH"]}),
        (
            "bid_not_accepted",
            "close_auction",
            {"winner": "ALDER", "loss": 1, "not_accepted": ["ALDER"]},
        ),
        ("not_in_annex", "close_auction", {"winners": {"ALDER": "0.5"}, "loss": 1}),
        ("auction_exists", "open_auction", {"service": "swapclear", "participants": {}}),
        (
            "auction_open",
            "open_auction",
            {"service": "swapclear", "auction": "B", "portfolio": "GBP"},
        ),
        ("no_auctions", "open_auction", {"service": "listed_rates", "auction": "B"}),
        ("no_auctions", "open_auction", {"service": "equities", "auction": "B"}),
        ("not_in_service", "open_auction", {"service": "forexclear", "auction": "B"}),
        ("missing_risk", "open_auction", {"service": "swapclear", "auction": "B"}),
        (
            "missing_risk",
            "open_auction",
            {"service": "swapclear", "auction": "B", "participants": ["ALDER"]},
        ),
        (
            "already_in_default",
            "open_auction",
            {"service": "swapclear", "auction": "B", "participants": {"DAMSON": HALF}},
        ),
        (
            "unknown_portfolio",
            "open_auction",
            {"service": "swapclear", "auction": "B", "portfolio": "B"},
        ),
    ],
)
def test_refusals_during_an_auction(rates, code, type, fields):
    rates.do("submit_bid", **GBP, member="ALDER", price=-5)
    rates.refused(code, type, **(GBP | fields))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"winner": "ALDER"}, "`loss` is missing"),
        ({"loss": 1}, "fail_auction"),
        ({"winner": "ALDER", "loss": 1, "gain": 1}, "not both"),
        ({"winner": "ALDER", "loss": -1}, "negative"),
    ],
)
def test_a_close_must_say_who_won_and_with_what_result(rates, fields, cause):
    with pytest.raises(Malformed, match=cause):
        rates.submit("close_auction", **GBP, **fields)


def test_a_sold_portfolio_takes_no_more_bids_hedges_or_auctions(rates):
    rates.do("submit_bid", **GBP, member="ALDER", price=-5)
    rates.do("close_auction", **GBP, winner="ALDER", loss=0)

    refusal = rates.refused("auction_closed", "submit_bid", **GBP, member="BIRCH", price=1)
    assert refusal.rule == "Rates Annex 2.4(d)"
    rates.refused("auction_closed", "close_auction", **GBP, winner="ALDER", loss=9)
    sold = {"default": "D1", "portfolio": "GBP"}
    rates.refused("portfolio_disposed_of", "record_hedging_cost", **sold, amount=1)
    rates.refused("portfolio_disposed_of", "open_auction", **sold, service="swapclear", auction="B")


def test_a_bidder_that_defaults_can_neither_win_nor_bear_the_loss(rates):
    rates.do("submit_bid", **GBP, member="ALDER", price=-150)
    rates.do("submit_bid", **GBP, member="BIRCH", price=-100)
    rates.default("BIRCH", "D2")

    rates.refused("already_in_default", "close_auction", **GBP, winner="BIRCH", loss=150)
    rates.do("close_auction", **GBP, winner="ALDER", loss=150)
    rates.attribute()
    assert rates.waterfall("rates")["borne"] == {"ALDER": 40}


def test_only_joint_members_bid_for_a_basis_portfolio(rates):
    basis = {"default": "D1", "auction": "BASIS"}
    rates.do("form_portfolio", default="D1", service="swapclear", portfolio="BASIS", kind="basis")
    opening = basis | {"service": "swapclear"}
    rates.refused("not_eligible", "open_auction", **opening, participants={"BIRCH": HALF})
    rates.do("open_auction", **opening, participants={"ALDER": HALF})
    rates.refused("not_eligible", "submit_bid", **basis, member="BIRCH", price=1)


def test_portfolios_are_formed_only_as_the_annex_allows(rates):
    new = {"default": "D1", "service": "swapclear", "portfolio": "EUR"}
    rates.refused("unknown_kind", "form_portfolio", **new, kind="exotic")
    rates.refused("unknown_product", "form_portfolio", **new, product="ndf")
    rates.refused("accounts_mixed", "form_portfolio", **new, accounts={"house": 1, "X": 1})
    rates.do("form_portfolio", **new)
    rates.refused("portfolio_exists", "form_portfolio", **new)
    eur = {"default": "D1", "portfolio": "EUR"}
    rates.refused(
        "wrong_account", "split_portfolio", **eur, into={"A": {}, "B": {"accounts": {"X": 1}}}
    )
    rates.refused("not_in_annex", "sell_portfolio", **eur, loss=1)
    rates.refused(
        "not_in_annex", "combine_portfolios", default="D1", portfolios=["EUR", "GBP"], into="A"
    )


def test_clients_share_a_portfolios_loss_and_the_members_bear_it_as_one(rates):
    clients = {"default": "D1", "auction": "C"}
    rates.do("record_margin_cover", default="D1", service="swapclear", account="Y", amount=500)
    rates.do(
        "form_portfolio",
        default="D1",
        service="swapclear",
        portfolio="C",
        accounts={"W": 2, "X": 1, "Y": 1},
    )
    rates.do(
        "open_auction", **clients, service="swapclear", participants={"ALDER": HALF, "BIRCH": HALF}
    )
    rates.do("submit_bid", **clients, member="ALDER", price=-400)
    rates.do("close_auction", **clients, winner="ALDER", loss=400)
    rates.attribute()
    # Y meets its own 100. W and X leave 300 - 110, for BIRCH's one AIP Amount and then ALDER's.
    assert rates.waterfall("rates")["borne"] == {"BIRCH": 100, "ALDER": 90}
    assert rates.state()["defaults"]["D1"]["accounts"]["Y"]["cover"] == {"rates": "400.00"}


def test_default_management_is_complete_only_when_every_portfolio_is_disposed_of(rates):
    done = {"default": "D1", "fund": "rates"}
    rates.refused("auctions_incomplete", "complete_default_management", **done)
    rates.do("fail_auction", **GBP)
    rates.refused("auctions_incomplete", "complete_default_management", **done)
    rates.do("withdraw_portfolio", default="D1", portfolio="GBP", reason="it has matured")
    rates.do("complete_default_management", **done)
    rates.refused(
        "already_completed", "open_auction", default="D1", service="swapclear", auction="B"
    )


def test_repoclear_takes_bids_from_up_to_fifteen_invited_members(repo):
    repo.refused("not_invited", "submit_bid", **GBP, member="CEDAR", price=1)
    sixteen = [f"M{number}" for number in range(16)]
    for member in sixteen:
        repo.do("admit_member", member=member, services=["repoclear"])
    opening = {"default": "D1", "service": "repoclear", "auction": "B"}
    repo.refused("wrong_number_of_bidders", "open_auction", **opening, participants=sixteen)
    repo.do("open_auction", **opening, participants=sixteen[:15])


def test_repoclear_auctions_what_is_left_again(repo):
    repo.do("submit_bid", **GBP, member="ALDER", price=-60, share="0.6")
    repo.do("submit_bid", **GBP, member="BIRCH", price=-90, share="0.6")
    repo.refused("share_too_large", "close_auction", **GBP, winners={"ALDER": "0.7"}, loss=1)
    repo.refused(
        "share_too_large", "close_auction", **GBP, winners={"ALDER": "0.6", "BIRCH": "0.6"}, loss=1
    )
    repo.do("close_auction", **GBP, winners={"ALDER": "0.25"}, loss=25)
    assert auction(repo)["winners"] == {"ALDER": {"share": "0.25", "price": "-25.00"}}

    again = {"default": "D1", "auction": "GBP-2"}
    repo.do("open_auction", **again, service="repoclear", portfolio="GBP")
    repo.refused("share_too_large", "submit_bid", **again, member="BIRCH", price=-1, share="0.8")
    repo.do("submit_bid", **again, member="BIRCH", price=-90)
    repo.do("close_auction", **again, winner="BIRCH", loss=90)
    assert auction(repo, "GBP-2")["winners"] == {"BIRCH": {"share": "0.75", "price": "-90.00"}}
    assert repo.state()["defaults"]["D1"]["portfolios"]["GBP"]["status"] == "sold"


def test_repoclears_auction_losses_wait_for_the_last_sale_and_hold_up_no_other_fund(repo):
    repo.do("record_hedging_cost", default="D1", portfolio="GBP", amount=150)
    repo.do("certify_default_loss", default="D1")
    repo.do("issue_rule19_certificate", default="D1")
    refusal = repo.refused("auctions_incomplete", "attribute_losses", default="D1")
    assert refusal.rule == "RepoClear Annex 2.5(a)"

    repo.lose("forexclear", 30)
    assert repo.waterfall("forexclear")["borne"] == {"ALDER": 30}
    assert repo.waterfall("repoclear")["uncovered"] == 50

    repo.do("fail_auction", **GBP)
    repo.do("sell_portfolio", default="D1", portfolio="GBP", loss=0)
    repo.do("attribute_losses", default="D1")
    assert repo.waterfall("repoclear")["borne"] == {"ALDER": 30, "BIRCH": 10, "CEDAR": 10}


def test_repoclear_combines_portfolios_but_never_a_clients_with_the_houses(repo):
    repo.do("fail_auction", **GBP)
    for name, account in (("EUR", "house"), ("CLIENT", "X")):
        repo.do(
            "form_portfolio",
            default="D1",
            service="repoclear",
            portfolio=name,
            accounts={account: 1},
        )
    into = {"default": "D1", "into": "ALL"}
    repo.refused(
        "accounts_mixed",
        "combine_portfolios",
        **into,
        portfolios=["GBP", "CLIENT"],
        accounts={"X": 1},
    )
    repo.do("combine_portfolios", **into, portfolios=["GBP", "EUR"])
    statuses = {
        name: x["status"] for name, x in repo.state()["defaults"]["D1"]["portfolios"].items()
    }
    assert statuses == {"ALL": "unsold", "CLIENT": "unsold", "EUR": "combined", "GBP": "combined"}


def test_the_older_annexes_take_the_first_of_equal_bids_and_wait_for_every_auction(house):
    house.do("adopt_rulebook", edition="2013")
    house.join("swapclear", ALDER=400, BIRCH=200, DAMSON=100)
    house.default("DAMSON")
    house.do("form_portfolio", default="D1", service="swapclear", portfolio="EUR")
    house.do("open_auction", **GBP, service="swapclear", participants={"ALDER": HALF})
    house.do("submit_bid", **GBP, member="BIRCH", price=-5)
    house.do("submit_bid", **GBP, member="ALDER", price=-5)

    refusal = house.refused("not_first_equal_bid", "close_auction", **GBP, winner="ALDER", loss=5)
    assert refusal.rule == "SwapClear Annex 2.3.5"
    house.do("close_auction", **GBP, winner="BIRCH", loss=5)
    refusal = house.refused("auctions_incomplete", "certify_default_loss", default="D1")
    assert refusal.rule == "SwapClear Annex 2.5.1"
