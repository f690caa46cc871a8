"""A fund that a default has spent, for the tests of what comes next."""

from decimal import Decimal

from tests.house import M


class Spent:
    """A, B and C hold 50, 30 and 20 million and the Defaulter 20. With the unfunded calls paid,
    the resources are 220 million. The notice is on Tuesday 10 June 2025. Amounts are in millions.
    """

    def __init__(self, house, service="forexclear", loss=300, calls=True, **contributions):
        self.house, self.service = house, service
        held = {"A": 50, "B": 30, "C": 20, "D": 20} | contributions
        house.join(service, **{member: amount * M for member, amount in held.items()})
        self.fund = house.state()["services"][service]["fund"]
        house.default("D", at="2025-06-10")
        self.lose(loss)
        if calls:
            house.do("call_unfunded", default="D1", service=service)
            house.do("settle_calls", service=service)
            house.do("attribute_losses", default="D1")

    def lose(self, amount):
        self.house.lose(self.service, amount * M)

    def do(self, type, **fields):
        return self.house.do(type, **{"default": "D1", "fund": self.fund} | fields)

    def refused(self, code, type, **fields):
        return self.house.refused(code, type, **{"default": "D1", "fund": self.fund} | fields)

    def start(self, **fields):
        self.do("start_loss_distribution", **fields)
        return self

    def day(self, day, code=None, fields=None, **flows):
        """Record the flows of a day in June, or see them refused with `code`."""
        day = f"2025-06-{day}"
        rows = [{"member": member, "amount": amount * M} for member, amount in flows.items()]
        fields = {"at": day, "day": day, "flows": rows} | (fields or {})
        if code:
            return self.refused(code, "record_cash_flows", **fields)
        return self.do("record_cash_flows", **fields)

    def ballot(self, proposal=None, **votes):
        self.do("open_ballot", **proposal or {})
        for member, vote in votes.items():
            self.do("cast_vote", member=member, in_favour=vote)
        self.do("close_ballot")
        return self.house.events("ballot_closed")[-1]

    def __getitem__(self, name):
        return in_millions(self.house.waterfall(self.fund)[name])

    def members(self, column):
        return in_millions(self.house.members(self.service, column))

    def last(self, event, name):
        return in_millions(self.house.events(event)[-1][name])


def under(edition, house, service, **options):
    """An older edition adds a Capped Amount of 20 million, which is the same in euros."""
    house.do("adopt_rulebook", edition=edition)
    house.do("set_fx_rate", base="GBP", quote="EUR", rate=1)
    return Spent(house, service, **options)


def in_millions(figure):
    if isinstance(figure, dict):
        return {name: in_millions(each) for name, each in figure.items() if Decimal(each)}
    return Decimal(figure) / M
