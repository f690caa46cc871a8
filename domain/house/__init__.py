"""The clearing house's own set-up: members, calendar, exchange rates and its money at risk."""
