"""A default's portfolios and auctions, and their events."""
