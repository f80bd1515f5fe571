"""Feeds systemd's watchdog, where the daemon runs under one."""

import os
import socket
import time
from contextlib import suppress


class Watchdog:
    """It does nothing unless the unit has `WatchdogSec`."""

    def __init__(self) -> None:
        address, period = os.environ.get("NOTIFY_SOCKET", ""), os.environ.get("WATCHDOG_USEC", "")
        ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        self._address = "\0" + address[1:] if address.startswith("@") else address
        self._every = min(1, int(period) / 4e6) if address and ours and period.isdecimal() else None
        self._fed = 0.0

    def feed(self) -> None:
        now = time.monotonic()
        if self._every is not None and now - self._fed >= self._every:
            self._fed = now
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
                line.sendto(b"WATCHDOG=1", socket.MSG_DONTWAIT, self._address)
