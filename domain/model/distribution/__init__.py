"""A fund's loss distributions, and their events."""
