"""The least rulebook of one's own: one fund, with one service, `listed`."""

_RULES = ("default_notice", "margin_cover", "default_loss", "defaulter_contribution")


def own_rulebook(tiers, **service):
    fund = {
        "currency": "EUR",
        "completion_rule": 8,
        "services": {"listed": {"contribution_rule": 9, **service}},
        "waterfall": [{"rule": 5, "sources": sources} for sources in tiers],
    }
    return {
        "edition": "own",
        "title": "A house of one's own",
        "calendar": "DE",
        "grounds": {"rule": 1, "value": ["5(a)"]},
        "rules": dict.fromkeys((*_RULES, "certificate", "indemnity"), 1),
        "funds": {"main": fund},
    }
