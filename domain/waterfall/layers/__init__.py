"""The layers of a waterfall. Each says what it has, how it shares a sum, and how it pays."""
