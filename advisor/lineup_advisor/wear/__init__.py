"""Wear forecasts."""
