"""Everything around the signal box. The Python modules are private; see the README."""
