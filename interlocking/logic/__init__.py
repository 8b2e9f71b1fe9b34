"""The signalling rules as Boolean equations, in two diverse channels."""
