"""What watches over a running station: archive, alarms, maintenance and route risk."""
