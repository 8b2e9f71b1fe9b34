"""The live driver: separate processes, MQTT and the wall clock."""
