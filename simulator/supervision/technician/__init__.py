"""What the technician sees: the cores from inside, and the telegrams on the lines."""
