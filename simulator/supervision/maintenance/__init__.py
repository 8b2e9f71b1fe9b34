"""Elements' states, work orders, and the records that outlast the workstation."""
