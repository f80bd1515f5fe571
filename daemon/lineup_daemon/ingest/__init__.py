"""Telemetry as plants send it, folded into component states."""
