"""Whatever is done in whatever order, a client's cover stays its own and every penny is counted."""

from collections import Counter
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.house import House
from tests.invariants import check_state

SERVICES = {"swapclear": "rates", "forexclear": "forexclear", "repoclear": "repoclear"}
# X1 and X2 belong to one client. Y is never registered, and OAK is the account with that agent.
OWNERS = {"house": "house", "X1": "X", "X2": "X", "POOL": "POOL", "Y": "Y", "OAK": "OAK"}
PLACES = [
    *(("house", service) for service in SERVICES),
    ("X1", "swapclear"),
    ("X2", "forexclear"),
    ("POOL", "swapclear"),
    ("Y", "repoclear"),
    ("OAK", "repoclear"),
]
ACTIONS = ["cover", "cover", "loss", "auction", "auction", "gain", "attribute", "port", "return"]
STEPS = st.lists(
    st.tuples(st.sampled_from(ACTIONS), st.sampled_from(PLACES), st.integers(1, 40_000)),
    min_size=8,
    max_size=20,
)


def in_default():
    house = House()
    for service in SERVICES:
        house.join(service, ALDER=300, BIRCH=170, DAMSON=20)
        house.do("set_capped_amount", fund=SERVICES[service], amount=7)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.27")
    house.do("appoint_agents", service="repoclear", member="DAMSON", agents={"OAK": 1})
    house.do("set_agent_resource", service="repoclear", agent="OAK", amount=30)
    house.default("DAMSON")
    for account, service, kind, clients in (
        ("X1", "swapclear", "individual", ["X"]),
        ("X2", "forexclear", "custodial", ["X"]),
        ("POOL", "swapclear", "identified_omnibus", ["X", "Z"]),
    ):
        here = {"default": "D1", "account": account}
        house.do("register_account", **here, service=service, kind=kind, clients=clients)
        house.do("appoint_backup_member", **here, backup="ALDER")
    house.do("set_porting_window", default="D1", service="swapclear", until="2025-07-01")
    return house


def take(house, name, action, account, service, amount):
    """Any of these may be refused, which changes nothing."""
    here = {"default": "D1", "account": account}
    if action in ("auction", "return"):
        house.submit("close_out_account", **here, reason="the backup withdrew")
    if action in ("cover", "loss", "gain"):
        type = {"cover": "record_margin_cover", "loss": "record_loss", "gain": "record_gain"}
        house.submit(type[action], **here, service=service, amount=amount)
    elif action == "auction":
        stakes = {"ALDER": {"aip_ratio": "0.3"}, "BIRCH": {"aip_ratio": "0.6"}}
        house.submit("open_auction", **here, service=service, auction=name, participants=stakes)
        house.submit("submit_bid", default="D1", auction=name, member="ALDER", price=-amount)
        house.submit("close_auction", default="D1", auction=name, winner="ALDER", loss=amount)
    elif action == "attribute":
        house.attribute()
    elif action == "port":
        house.submit("port_account", **here)
    else:
        balances = {"X": 2, "Z": 1} if account == "POOL" else None
        house.submit("certify_net_sums", default="D1", accounts=[account])
        house.submit("return_client_entitlement", **here, balances=balances)


@settings(max_examples=15)
@given(STEPS)
def test_a_clients_cover_meets_only_its_own_losses(steps):
    house = in_default()
    for number, (action, (account, service), pence) in enumerate(steps):
        take(house, f"A{number}", action, account, service, Decimal(pence) / 100)
    house.attribute()
    state = house.state()
    check_state(state)

    whose = {each["number"]: each["account"] for each in house.events("loss_recorded")}
    left = Counter()
    for each in (*house.events("margin_cover_recorded"), *house.events("gain_recorded")):
        left[each["account"], each["fund"]] += Decimal(each["amount"])
    signed = (("loss_met", 1), ("loss_reopened", -1))
    for each, sign in ((each, sign) for name, sign in signed for each in house.events(name)):
        source = each["application"].get("source")
        if source and "/cover/" in source["account"]:
            payer = source["account"].rpartition("/")[2]
            assert payer == "house" or OWNERS[payer] == OWNERS[whose[each["loss"]]]
            left[payer, source["fund"]] -= sign * Decimal(source["amount"])
    for each in house.events("account_ported"):
        left[each["account"], each["fund"]] -= Decimal(each["balance"])
    for each in house.events("client_entitlement_returned"):
        left[each["account"], each["fund"]] -= sum(
            Decimal(x["amount"]) for x in each["entitlements"].values()
        )

    held = {
        (account, fund): Decimal(amount)
        for account, row in state["defaults"]["D1"]["accounts"].items()
        for fund, amount in row["cover"].items()
    }
    assert held == {place: amount for place, amount in left.items() if amount}
    house.check()
    house.backstop.close()
