"""The console, which knows the daemon through MQTT alone. Private: use `lineup`."""
