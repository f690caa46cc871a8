"""Imagined defaults, taken down the real waterfall."""
