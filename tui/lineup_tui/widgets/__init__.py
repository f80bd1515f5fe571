"""The console's widgets, one module a feature."""
