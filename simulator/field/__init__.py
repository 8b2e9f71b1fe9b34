"""Object controllers, devices, trains and the hazard monitor."""
