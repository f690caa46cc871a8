"""Porting Windows, backup members, net sums and entitlements."""

import pytest

from domain.core.errors import Malformed

X = {"default": "D1", "account": "X"}
POOL = {"default": "D1", "account": "POOL"}
WINDOW = {"default": "D1", "service": "swapclear"}


@pytest.fixture
def clients(house):
    house.join("swapclear", ALDER=200, BIRCH=100, DAMSON=100)
    house.join("repoclear", CEDAR=100, DAMSON=0)
    house.default("DAMSON", at="2025-06-10T15:00")
    house.do("register_account", **X, service="swapclear")
    house.do(
        "register_account",
        **POOL,
        service="swapclear",
        kind="identified_omnibus",
        clients=["P", "Q"],
    )
    for account in (X, POOL):
        house.do("record_margin_cover", **account, service="swapclear", amount=100)
    return house


def account(house, name):
    return house.state()["defaults"]["D1"]["accounts"][name]


def test_a_window_lasts_a_day_from_the_notice_and_can_only_be_extended(clients):
    refusal = clients.refused(
        "porting_window_too_short", "set_porting_window", **WINDOW, until="2025-06-11T14:59"
    )
    assert refusal.rule == "Client Clearing Annex 4.1"
    clients.do("set_porting_window", **WINDOW, until="2025-06-11T15:00")
    clients.do("set_porting_window", **WINDOW, until="2025-06-12T15:00", kind="individual")
    clients.refused(
        "porting_window_too_short", "set_porting_window", **WINDOW, until="2025-06-12T10:00"
    )
    assert account(clients, "X")["window_ends"] == "2025-06-12T14:00:00Z"
    assert account(clients, "POOL")["window_ends"] == "2025-06-11T14:00:00Z"


def test_a_window_is_reduced_from_half_the_collateral_and_to_twelve_hours(clients):
    cut = X | {"until": "2025-06-11T03:00", "required_margin": 50, "collateral": 100}
    clients.refused("no_porting_window", "reduce_porting_window", **cut)
    clients.do("set_porting_window", **WINDOW, until="2025-06-12")
    clients.refused(
        "trigger_not_met", "reduce_porting_window", **cut | {"required_margin": "49.99"}
    )
    clients.refused(
        "porting_window_too_short", "reduce_porting_window", **cut | {"until": "2025-06-11T02:59"}
    )
    clients.do("reduce_porting_window", **cut)

    for each in (X, POOL):
        clients.do("appoint_backup_member", **each, backup="ALDER")
    clients.refused("porting_window_closed", "port_account", **X, at="2025-06-11T03:01")
    clients.do("port_account", **POOL, at="2025-06-11T03:01")


def test_porting_needs_a_window_and_one_backup_for_every_client(clients):
    clients.refused("no_backup_member", "port_account", **POOL)
    clients.do("appoint_backup_member", **POOL, backup="ALDER", clients=["P"])
    clients.do("appoint_backup_member", **POOL, backup="BIRCH", clients=["Q"])
    assert (
        clients.refused("no_backup_member", "port_account", **POOL).rule
        == "Client Clearing Annex 8"
    )
    clients.do("appoint_backup_member", **POOL, backup="ALDER", clients=["Q"])
    clients.refused("no_porting_window", "port_account", **POOL)
    clients.do("set_porting_window", **WINDOW, until="2025-06-12")
    clients.do("port_account", **POOL)

    assert (account(clients, "POOL")["ported"], account(clients, "POOL")["cover"]) == ("100.00", {})
    clients.refused("account_ported", "port_account", **POOL)
    clients.refused("account_ported", "record_loss", **POOL, service="swapclear", amount=1)


def test_a_backup_is_a_member_of_the_service_and_not_in_default(clients):
    clients.refused("unknown_member", "appoint_backup_member", **X, backup="CEDAR")
    clients.refused("already_in_default", "appoint_backup_member", **X, backup="DAMSON")
    clients.refused("unknown_client", "appoint_backup_member", **X, backup="ALDER", clients=["P"])
    clients.do("set_porting_window", **WINDOW, until="2025-06-12")
    clients.do("appoint_backup_member", **X, backup="BIRCH")
    clients.default("BIRCH", "D2")
    clients.refused("already_in_default", "port_account", **X)
    clients.do("close_out_account", **X)


def test_a_custodial_account_has_no_deadline(clients):
    custodial = {"default": "D1", "account": "C"}
    clients.do("register_account", **custodial, service="swapclear", kind="custodial")
    clients.do("set_porting_window", **WINDOW, until="2025-06-12")
    clients.do("appoint_backup_member", **custodial, backup="ALDER")
    clients.do("port_account", **custodial, at="2025-07-01")
    assert account(clients, "C")["status"] == "ported"


def test_an_account_of_unknown_clients_ports_only_once_they_are_identified(clients):
    unknown = {"default": "D1", "account": "N"}
    clients.do("register_account", **unknown, service="swapclear", kind="indirect_net")
    clients.refused("clients_not_identified", "appoint_backup_member", **unknown, backup="ALDER")
    clients.do("identify_clients", **unknown, clients=["M", "N"])
    clients.do("appoint_backup_member", **unknown, backup="ALDER")
    assert account(clients, "N")["kind"] == "identified_omnibus"
    clients.refused("wrong_account", "identify_clients", **X, clients=["M"])


def test_a_balance_ports_only_after_the_accounts_losses_are_set_off(clients):
    clients.do("set_porting_window", **WINDOW, until="2025-06-12")
    clients.do("appoint_backup_member", **X, backup="ALDER")
    clients.do("record_loss", **X, service="swapclear", amount=30)
    clients.refused("loss_not_certified", "port_account", **X)
    clients.do("certify_default_loss", default="D1")
    clients.do("port_account", **X, with_balance=False)

    clients.do("certify_net_sums", default="D1", accounts=["X"])
    clients.do("return_client_entitlement", **X, direct=["X"])
    paid = {"amount": "70.00", "set_off": "0.00", "paid_to": "client"}
    assert account(clients, "X")["entitlements"] == {"GBP": {"X": paid}}
    clients.refused("nothing_to_return", "return_client_entitlement", **X)


def test_a_client_is_not_hedged_or_auctioned_while_it_may_be_ported(clients):
    portfolio = WINDOW | {"portfolio": "C", "accounts": {"X": 1}}
    refusal = clients.refused("porting_undecided", "form_portfolio", **portfolio)
    assert refusal.rule == "Client Clearing Annex 2"
    clients.do("appoint_backup_member", **X, backup="ALDER")
    clients.refused("porting_agreed", "close_out_account", **X)
    clients.do("close_out_account", **X, reason="ALDER has withdrawn")
    clients.do("form_portfolio", **portfolio)
    clients.refused("account_closed_out", "port_account", **X)


def test_a_net_sum_is_certified_only_when_its_account_is_finished_with(clients):
    only_x = {"default": "D1", "accounts": ["X"]}
    clients.refused("porting_undecided", "certify_net_sums", **only_x)
    clients.do("close_out_account", **X)
    clients.do("form_portfolio", **WINDOW, portfolio="C", accounts={"X": 1})
    clients.do("record_hedging_cost", default="D1", portfolio="C", amount=10)
    clients.refused("auctions_incomplete", "certify_net_sums", **only_x)
    clients.do("withdraw_portfolio", default="D1", portfolio="C", reason="matured")
    clients.refused("loss_not_certified", "certify_net_sums", **only_x)
    clients.do("certify_default_loss", default="D1")
    clients.refused("out_of_order", "certify_net_sums", **only_x, payable_on="2025-06-09")
    clients.refused("net_sum_not_certified", "return_client_entitlement", **X)

    clients.do("certify_net_sums", **only_x)
    assert account(clients, "X")["net_sums"] == {"GBP": "90.00"}
    clients.refused("porting_undecided", "certify_net_sums", default="D1", accounts=["house"])
    clients.do("record_margin_cover", **X, service="swapclear", amount=1)
    clients.refused("net_sum_not_certified", "return_client_entitlement", **X)


def test_an_omnibus_is_divided_by_its_clients_own_balances(clients):
    clients.do("close_out_account", **POOL)
    clients.do("certify_net_sums", default="D1", accounts=["POOL"])
    give = "return_client_entitlement"
    clients.refused("client_balances_required", give, **POOL, balances={"P": 1})
    clients.refused("client_balances_required", give, **POOL, balances={"P": 0, "Q": -1})
    balances = {"P": 2, "Q": 1}
    clients.refused("unknown_client", give, **POOL, balances=balances, direct=["X"])
    clients.refused("set_off_too_large", give, **POOL, balances=balances, set_off={"Q": 34})
    clients.do(give, **POOL, balances=balances)
    paid = account(clients, "POOL")["entitlements"]["GBP"]
    assert {client: each["amount"] for client, each in paid.items()} == {"P": "66.67", "Q": "33.33"}


def test_unknown_clients_are_paid_together_through_the_defaulter(clients):
    unknown = {"default": "D1", "account": "N"}
    clients.do("register_account", **unknown, service="swapclear", kind="non_identified_omnibus")
    clients.do("record_margin_cover", **unknown, service="swapclear", amount=8)
    clients.do("close_out_account", **unknown)
    clients.do("certify_net_sums", default="D1", accounts=["N"])
    clients.refused("unknown_client", "return_client_entitlement", **unknown, direct=["N"])
    clients.do("return_client_entitlement", **unknown)
    (event,) = clients.events("client_entitlement_returned")
    assert (event["amount"], event["rule"]) == ("8.00", "Client Clearing Annex 9.3")


def test_late_cover_is_not_the_clients_while_others_have_met_its_loss(clients):
    clients.do("close_out_account", **X)
    clients.lose("swapclear", 130, account="X")
    clients.do("record_margin_cover", **X, service="swapclear", amount=50)
    clients.refused("others_bore_loss", "certify_net_sums", default="D1", accounts=["X"])


def test_an_account_is_in_one_business_and_treasury_is_in_none(clients):
    clients.refused("wrong_account", "record_loss", **X, service="repoclear", amount=1)
    clients.refused("account_exists", "register_account", **X, service="swapclear")
    clients.do("record_margin_cover", default="D1", account="R", service="repoclear", amount=1)
    clients.refused("wrong_account", "register_account", **WINDOW, account="R")
    refusal = clients.refused(
        "treasury_account", "record_loss", **WINDOW, account="treasury", amount=1
    )
    assert refusal.rule == "11(d)"


def test_cover_does_not_pay_a_treasury_debt_after_a_default_loss(house):
    house.join("swapclear", ALDER=200, DAMSON=100)
    house.default("DAMSON")
    house.lose("swapclear", 130)
    house.do("record_margin_cover", **WINDOW, amount=20)
    house.do("record_treasury_sum", default="D1", currency="GBP", amount=-5)
    house.refused("treasury_account", "certify_net_sums", default="D1", combine_treasury=True)
    house.do("certify_net_sums", default="D1")
    assert account(house, "treasury")["net_sums"] == {"GBP": "-5.00"}
    assert account(house, "house")["net_sums"] == {"GBP": "-110.00"}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"account": "house"}, "own account"),
        ({"clients": ["A", "B"]}, "has one client"),
        ({"kind": "affiliated_omnibus"}, "needs its `clients`"),
        ({"kind": "indirect_net", "clients": ["A"]}, "identify_clients"),
    ],
)
def test_an_account_must_have_the_clients_of_its_kind(house, fields, cause):
    with pytest.raises(Malformed, match=cause):
        house.submit("register_account", **WINDOW | {"account": "N"} | fields)


def test_one_clients_fcm_sub_accounts_cover_each_other_and_no_other_clients(clients):
    for name, client, cover in (("F1", "F", 0), ("F2", "F", 10), ("G1", "G", 50)):
        here = WINDOW | {"account": name}
        clients.do("register_account", **here, kind="fcm_client", clients=[client])
        clients.do("record_margin_cover", **here, amount=cover)
    clients.lose("swapclear", 25, account="F1")
    applied = clients.waterfall("rates")["applied"]
    assert applied == {"margin_cover": 10, "defaulter_contribution": 15}


@pytest.mark.parametrize("kind", ["non_identified_omnibus", "indirect_net"])
def test_accounts_of_unidentified_clients_bear_each_others_shortfalls_pro_rata(clients, kind):
    other = "indirect_net" if kind == "non_identified_omnibus" else "non_identified_omnibus"
    for name, its_kind, cover in (
        ("N1", kind, 10),
        ("N2", kind, 30),
        ("N3", kind, 90),
        ("O", other, 50),
    ):
        clients.do("register_account", **WINDOW, account=name, kind=its_kind)
        clients.do("record_margin_cover", **WINDOW, account=name, amount=cover)
    for name in ("N2", "N3", "O"):
        clients.do("close_out_account", default="D1", account=name)
    clients.refused("porting_undecided", "certify_net_sums", default="D1", accounts=["N2"])
    clients.do("close_out_account", default="D1", account="N1")
    clients.lose("swapclear", 50, account="N1")
    clients.do("certify_net_sums", default="D1", accounts=["N2", "N3", "O"])
    # N1 is short by 40, which falls 30 : 90.
    sums = [account(clients, name)["net_sums"]["GBP"] for name in ("N2", "N3", "O")]
    assert sums == ["20.00", "60.00", "50.00"]


@pytest.mark.parametrize(("edition", "met_by_cover"), [("2012-05", 25), ("2013", 10)])
def test_only_in_2012_are_all_of_an_fcms_clients_in_one_account(house, edition, met_by_cover):
    house.do("adopt_rulebook", edition=edition)
    house.join("swapclear", ALDER=200, DAMSON=100)
    house.default("DAMSON")
    for name, cover in (("F", 10), ("G", 50)):
        house.do("register_account", **WINDOW, account=name, kind="fcm_client")
        house.do("record_margin_cover", **WINDOW, account=name, amount=cover)
    house.lose("swapclear", 25, account="F")
    assert house.waterfall("swapclear")["applied"]["margin_cover"] == met_by_cover


def test_on_election_a_treasury_credit_meets_the_loss_before_any_member(house):
    house.join("swapclear", ALDER=200, DAMSON=100)
    house.default("DAMSON")
    house.lose("swapclear", 130)
    house.do("record_treasury_sum", default="D1", currency="GBP", amount=20)
    house.do("certify_net_sums", default="D1", combine_treasury=True)
    assert account(house, "treasury")["net_sums"] == {"GBP": "0.00"}
    assert account(house, "house")["net_sums"] == {"GBP": "-110.00"}
    assert house.waterfall("rates")["borne"] == {"ALDER": 10}


def test_the_day_appointed_for_payment_outlasts_a_certificate_that_names_none(house):
    house.join("swapclear", ALDER=200, DAMSON=100)
    house.default("DAMSON")
    house.do("record_margin_cover", **WINDOW, amount=20)
    house.do("complete_default_management", default="D1", fund="rates")
    house.do("certify_net_sums", default="D1", payable_on="2025-07-01")
    house.do("certify_net_sums", default="D1")
    assert "Pay the net sum" in str(house.backstop.deadlines())
    assert [x.code for x in house.do("return_surplus", default="D1").warnings] == ["paid_early"]


@pytest.mark.parametrize("kind", ["individual", "indirect_net", "fcm_futures", "house"])
def test_cover_is_not_certified_while_members_bear_a_loss_that_it_stands_for(house, kind):
    house.join("swapclear", ALDER=200, DAMSON=0)
    house.default("DAMSON")
    its = {"kind": kind, "clients": ["P"] * (kind == "individual")} if kind != "house" else {}
    for name in ("X1", "X2"):
        house.do("register_account", **WINDOW, account=name, **its)
        house.do("close_out_account", default="D1", account=name)
    house.lose("swapclear", 30, account="X1")
    rich = "house" if kind == "house" else "X2"
    house.do("record_margin_cover", **WINDOW, account=rich, amount=50)
    house.refused("others_bore_loss", "certify_net_sums", default="D1", accounts=[rich])
    house.do("attribute_losses", default="D1")
    house.do("certify_net_sums", default="D1", accounts=[rich])
    assert account(house, rich)["net_sums"] == {"GBP": "20.00"}


def test_clients_that_are_identified_late_have_back_what_they_met_for_others(house):
    house.join("swapclear", ALDER=200, DAMSON=10)
    house.default("DAMSON")
    for name in ("N1", "N2"):
        house.do("register_account", **WINDOW, account=name, kind="indirect_net")
        house.do("close_out_account", default="D1", account=name)
    house.do("record_margin_cover", **WINDOW, account="N2", amount=50)
    house.lose("swapclear", 30, account="N1")
    house.do("identify_clients", default="D1", account="N2", clients=["P"])
    house.do("certify_net_sums", default="D1")
    assert account(house, "N2")["net_sums"] == {"GBP": "50.00"}
    assert account(house, "N1")["net_sums"] == {"GBP": "-30.00"}
