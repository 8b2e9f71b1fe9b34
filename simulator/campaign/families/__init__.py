"""The lists of faults, a module for each family."""
