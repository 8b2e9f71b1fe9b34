"""What would stand in the signal box. It is private, but for what docs/python-api.md lists."""
