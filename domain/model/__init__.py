"""Each aggregate with the events that change it, and the books. Nothing else sets a field."""
