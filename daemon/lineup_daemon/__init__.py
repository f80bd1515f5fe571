"""The MQTT service, its journal, the simulator and the embedded broker. Private: use `lineup`."""
