"""The FRS, reliability indices and planning, free of I/O. Private: use `lineup`."""
