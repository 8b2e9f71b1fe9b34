"""Safety properties, and their proof by induction on the equations that the cores run."""
