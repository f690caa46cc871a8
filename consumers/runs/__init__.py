"""Running files of commands, so that a rerun is harmless and an edit is noticed."""
