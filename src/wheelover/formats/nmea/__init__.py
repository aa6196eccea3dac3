"""NMEA 0183. `scanner`, `clock` and `readings` work a line at a time; the other modules make a whole file a log."""
