"""Bundled plant files, opened by name."""
