"""What the tests of explanations, drills and documents share."""

from pathlib import Path

from tests.house import M

ROOT = Path(__file__).parent.parent
SWAPCLEAR = ROOT / "tests/cases/waterfall/swapclear-default.yaml"
# A million, in minor units.
MM = M * 100


def store_of(house):
    return house.backstop._system.store


def sources_of(house):
    return house.backstop._system.writer.sources


def stress(house, service, day="2025-05-30", **scenarios):
    """Record each scenario's losses, by member."""
    rows = [
        {"day": day, "scenario": scenario, "member": member, "loss": loss}
        for scenario, losses in scenarios.items()
        for member, loss in losses.items()
    ]
    house.do("record_stress_losses", service=service, rows=rows)


def own_waterfall(house, tiers=None, **unfunded):
    """A house with 20 of capital ahead of its members' money, and 30 beside it."""
    tiers = tiers or [
        [{"pool": "first"}],
        [{"pot": "funded"}, {"pool": "second"}],
        [{"pot": "unfunded"}],
        [{"layer": "clearing_house"}],
    ]
    calls = {"rule": 6, "business_days_to_pay": {"value": 1, "rule": 6}, **unfunded}
    general = ("default_notice", "margin_cover", "default_loss", "defaulter_contribution")
    fund = {
        "currency": "EUR",
        "completion_rule": 8,
        "services": {"listed": {"contribution_rule": 9, "unfunded": calls}},
        "waterfall": [{"rule": f"5.{at}", "sources": x} for at, x in enumerate(tiers)],
    }
    rulebook = {
        "edition": "own",
        "title": "A house with its own waterfall",
        "grounds": {"rule": 1, "value": ["missed"]},
        "rules": dict.fromkeys((*general, "certificate", "indemnity"), 2),
        "funds": {"main": fund},
    }
    house.do("adopt_rulebook", rulebook=rulebook)
    house.do("set_pool", pool="first", currency="EUR", amount=20)
    house.do("set_pool", pool="second", currency="EUR", amount=30)
