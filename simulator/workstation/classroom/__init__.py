"""The classroom over HTTP: the seats' workstations, the instructor's desk and the debriefs."""
