"""Checks for commands that are lawful but probably slips. They warn, and change nothing."""
