"""Radial networks: their feeders, and the transfers of load between them."""
