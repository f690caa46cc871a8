"""Who bears a loss and who is repaid: worked out from the facts alone, and then posted."""
