"""The people whom a dispatcher talks to. They answer after a while, and from the physical truth."""
