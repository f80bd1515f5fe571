"""The design report: one self-contained HTML page."""
