"""Putting any earlier command right, by deciding the corrected history and recording that."""
