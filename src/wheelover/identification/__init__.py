"""Learning a ship from her logs: fitting, replaying and comparing."""
