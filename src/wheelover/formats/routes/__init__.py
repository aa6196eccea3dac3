"""Route files: RTZ, RTZP, GPX, tables and GeoJSON."""
