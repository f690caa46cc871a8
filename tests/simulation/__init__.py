"""A seeded simulation of the real loops under faults. See docs/contributing.md."""
