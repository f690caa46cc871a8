"""Checks of a deployment. They change nothing."""
