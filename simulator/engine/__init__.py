"""The virtual and the live driver."""
