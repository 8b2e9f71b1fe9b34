"""Telegrams, frames, topics and the MQTT client."""
