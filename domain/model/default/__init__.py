"""A default, and its events."""
