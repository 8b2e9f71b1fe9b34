"""An archive played again: on the panel, or through the logic."""
