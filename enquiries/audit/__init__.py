"""Deciding a recorded history again."""
