"""Changes of rulebook."""
