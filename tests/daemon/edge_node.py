"""An edge node made with pysparkplug. It needs another paho than Lineup, so it is a program of its own.

Each line on its standard input is a metric and its new value.
"""

import sys
import time

import pysparkplug as spb


def metric(name, value):
    kind = spb.DataType.BOOLEAN if name.endswith("Tripped") else spb.DataType.INT16
    return spb.Metric(timestamp=int(time.time() * 1000), name=name, datatype=kind, value=value)


node = spb.EdgeNode("ship", "plc", [metric("G1/Tripped", False)])
node.register(spb.Device("board", [metric("Q1/Position", 2), metric("BUS1/Insulation", 5)]))
node.connect("127.0.0.1", port=int(sys.argv[1]))
for line in sys.stdin:
    name, value = line.split()
    if name.endswith("Tripped"):
        node.update([metric(name, value == "1")])
    else:
        node.update_device("board", [metric(name, int(value))])
