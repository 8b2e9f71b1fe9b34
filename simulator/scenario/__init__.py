"""The step language, its runner, and automatic traffic."""
