"""Rulebooks with a `waterfall` of their own, for tests."""

from tests.house import House

FUNDED, UNFUNDED, HOUSE = {"pot": "funded"}, {"pot": "unfunded"}, {"layer": "clearing_house"}
CITATIONS = "default_notice margin_cover default_loss defaulter_contribution certificate indemnity"


def pool(name):
    return {"pool": name}


def calls(limit=None, **period):
    rules = {"rule": "C", "business_days_to_pay": {"value": 1, "rule": "C"}}
    if limit:
        rules["limit"] = {"value": limit, "rule": "L"}
    return rules | ({"period_limit": {"rule": "P", **period}} if period else {})


def fund(*tiers, currency="EUR", services=("listed",), unfunded=None, **fields):
    """A tier is one source, a list of them, or a tier in full."""
    service = {"contribution_rule": "F"} | ({"unfunded": unfunded} if unfunded else {})
    listed = ([x] if isinstance(x, dict) and "sources" not in x else x for x in tiers)
    return {
        "currency": currency,
        "completion_rule": "X",
        "services": dict.fromkeys(services, service),
        "waterfall": [
            {"rule": f"T{at}"} | (x if isinstance(x, dict) else {"sources": x})
            for at, x in enumerate(listed, 1)
        ],
        **fields,
    }


def rulebook(main=None, funds=None, **fields):
    return {
        "edition": "own",
        "title": "A house of our own",
        "calendar": "DE",
        "grounds": {"rule": "G", "value": ["5(a)"]},
        "rules": dict.fromkeys(CITATIONS.split(), "R"),
        "funds": funds or {"main": main},
        **fields,
    }


def house_under(book, db=":memory:", **pools):
    house = House(db)
    house.do("adopt_rulebook", rulebook=book)
    currency = next(iter(book["funds"].values()))["currency"]
    for name, amount in pools.items():
        house.do("set_pool", pool=name, currency=currency, amount=amount)
    return house


def call(house, amount, default="D1", service="listed"):
    """Call for a sum, have it paid, and attribute it."""
    house.do("call_unfunded", default=default, service=service, amount=amount)
    house.do("settle_calls", service=service)
    house.do("attribute_losses", default=default)
