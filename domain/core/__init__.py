"""Money, the ledger, times, and what every command, event and aggregate has."""
