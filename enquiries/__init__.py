"""Questions put to the log: why, what changed, and what if. None of them writes anything."""
