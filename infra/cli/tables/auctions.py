"""Portfolios and auctions, as tables."""

from collections.abc import Mapping
from decimal import Decimal

from domain.core.money import readable
from domain.core.times import LocalTime
from infra.cli.tables.layout import Cell, say, show_table
from projections.auctions import AuctionRow, PortfolioRow

_CLASSES = {
    "non_bidders": "Non-Bidder",
    "short_bidders": "Short Bidder",
    "winners": "Equal or Out Bid",
}


def percentage(share: Decimal) -> str:
    return f"{(share * 100).normalize():f}%"


def show_process(
    default: str,
    currencies: Mapping[str, str],
    portfolios: Mapping[str, PortfolioRow],
    auctions: Mapping[str, AuctionRow],
    local: LocalTime,
) -> None:
    if not portfolios:
        say(f"No portfolio has been formed in {default}.")
        return
    show_table(
        f"Portfolios in {default}",
        [
            "Portfolio",
            "Service",
            "Accounts",
            "Status",
            "Currency",
            "Hedging",
            "Loss",
            "Gain",
            "Members bore",
        ],
        (
            [
                name,
                row.terms.service,
                ", ".join(row.terms.accounts),
                f"{percentage(row.unsold)} unsold"
                if row.status == "unsold" and row.unsold < 1
                else row.status.replace("_", " "),
                currencies[row.terms.fund],
                row.hedging_costs,
                row.loss,
                row.gain,
                sum(row.borne.values()),
            ]
            for name, row in portfolios.items()
        ),
    )
    rows: list[list[Cell]] = [
        [
            name,
            row.portfolio,
            local.readable(row.opened_at),
            row.status,
            str(row.bids_received),
            ", ".join(row.winners),
            row.currency,
            row.winning_price,
        ]
        for name, row in sorted(auctions.items(), key=lambda each: each[1].opened_at)
    ]
    if rows:
        headings = [
            "Auction",
            "Portfolio",
            "Opened",
            "Status",
            "Bids",
            "Won by",
            "Currency",
            "Price",
        ]
        show_table("Auctions", headings, rows)


def show_auction(name: str, auction: AuctionRow, portfolio: PortfolioRow) -> None:
    say(
        f"{name}: {auction.portfolio} in {auction.service}, {auction.status} ({auction.currency})",
        "bold",
    )
    if resources := auction.initial_resources:
        say(
            f"Initial Resources: {readable(resources.defaulter)} of the Defaulter's, "
            f"and {readable(resources.capped_amount)} of the Capped Amount"
        )
    if auction.reserve_price is not None:
        say(f"Reserve Price: {readable(auction.reserve_price)}")
    if auction.status != "closed":
        say(f"Bids received, and sealed: {auction.bids_received}")
    borne = portfolio.borne if auction.status == "closed" else {}
    rows: list[list[Cell]] = []
    for member in sorted({*auction.participants, *auction.bids, *borne}):
        stake, bid = auction.participants.get(member), auction.bids.get(member)
        pool = auction.aip_amounts.get(member)
        rows.append(
            [
                member,
                stake.standing if stake and pool else None,
                stake.aip_ratio if stake and pool else None,
                sum(pool.values()) if pool else None,
                bid.price if bid else None,
                percentage(bid.share) if bid else None,
                _outcome(auction, member),
                borne.get(member, 0),
            ]
        )
    headings = [
        "Member",
        "Standing",
        "AIP Ratio",
        "AIP at opening",
        "Bid",
        "For",
        "Outcome",
        "Bore",
    ]
    say()
    show_table("", headings, rows)


def _outcome(auction: AuctionRow, member: str) -> str | None:
    if award := auction.winners.get(member):
        return f"won {percentage(award.share)} at {readable(award.price)}"
    if member in auction.not_accepted:
        return "not accepted"
    return _CLASSES.get(auction.classes.get(member, ""))
