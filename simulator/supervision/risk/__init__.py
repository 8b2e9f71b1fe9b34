"""How likely a route is to fail."""
