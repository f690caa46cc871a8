"""What is due and what to do next. Each command is tried on a copy before it is offered."""
