"""How likely a route is to fail, and which single event would now bring a hazard."""
