"""Planning every turn of a route, on the ellipsoid."""
