"""Seeded fuzzing of the parsers. See docs/contributing.md."""
