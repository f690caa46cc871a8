"""A default fund, and its events."""
