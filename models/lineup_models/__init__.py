"""Plant, telemetry and advice types, with their readers and importers. Private: use `lineup`."""
