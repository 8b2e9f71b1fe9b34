"""Hot standby: a second pair of cores runs each cycle after the first, and can take its place."""
