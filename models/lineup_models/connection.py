"""One connection to the broker, with errors that name their cause."""

import asyncio
import logging
import random
import socket
import ssl
import uuid
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, suppress
from typing import TypeAlias

import aiomqtt
from aiomqtt.exceptions import MqttConnectError

from lineup_models.broker import Broker, BrokerError, BrokerRefusal

Receiver: TypeAlias = Callable[[str, bytes, bool], None]
"""Takes a message's topic, its payload, and whether the broker replays it from its retained set."""

# Every failure reaches the caller as an exception, so the library's own log would say it twice.
_UNHEARD = logging.Logger("lineup.mqtt", logging.CRITICAL + 1)


@asynccontextmanager
async def connect(
    broker: Broker,
    receive: Receiver | None = None,
    *,
    will: aiomqtt.Will | None = None,
    identifier: str | None = None,
    timeout: float = 10,
) -> AsyncIterator[aiomqtt.Client]:
    """A new, connected client. Any failure of the link, also within the block, is a `BrokerError`.

    With `receive`, each message is handed over as it arrives and none is queued; await `until_lost`.
    """
    client = aiomqtt.Client(
        broker.host,
        broker.port,
        username=broker.username,
        password=broker.password,
        identifier=identifier or f"lineup{uuid.uuid4().hex[:16]}",
        tls_context=broker.tls_context(),
        will=will,
        timeout=timeout,
        keepalive=max(2, round(timeout)),
        queue_type=_handing_to(receive) if receive else None,
        socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        logger=_UNHEARD,
    )
    try:
        await _enter(client, broker)
        try:
            yield client
        except aiomqtt.MqttError as error:
            raise BrokerError(f"lost the link to {broker.url}: {str(error).lower()}") from None
        except BrokerError:
            raise  # No goodbye, so that the broker sends the will.
        except BaseException:
            await _leave(client)
            raise
        await _leave(client)
    finally:
        _close(client)


async def until_lost(client: aiomqtt.Client) -> None:
    """Waits for a client that has a receiver to lose its link, and raises then."""
    async for _ in client.messages:
        pass


def backoff(longest: float = 5) -> Iterator[float]:
    """Pauses between attempts to connect, scattered so that clients do not all return at once."""
    pause = 0.1
    while True:
        yield pause * random.uniform(0.7, 1)
        pause = min(longest, pause * 2)


def _handing_to(receive: Receiver) -> type[asyncio.Queue[aiomqtt.Message]]:
    # aiomqtt's own queue either grows without bound or drops the newest message.
    class Handover(asyncio.Queue[aiomqtt.Message]):
        def put_nowait(self, item: aiomqtt.Message) -> None:
            receive(item.topic.value, item.payload, item.retain)

    return Handover


async def _enter(client: aiomqtt.Client, broker: Broker) -> None:
    watch = asyncio.create_task(_notice_hang_up(client))
    try:
        await client.__aenter__()
    except MqttConnectError as error:
        if error.rc in (4, 5, 134, 135):
            who = f"the password or certificate of user '{broker.username}'"
            refused = who if broker.username else "a client without a user name and password"
            raise BrokerRefusal(f"{broker.url} refused {refused}: not authorised") from None
        raise BrokerError(f"{broker.url} refused the connection: {error}") from None
    except aiomqtt.MqttError as error:
        cause = error.__context__
        if isinstance(cause, ssl.SSLCertVerificationError):
            raise BrokerRefusal(
                f"the certificate of {broker.url} is not trusted: {cause.verify_message}; check --ca-file"
            ) from None
        if isinstance(cause, OSError) and not isinstance(cause, TimeoutError):
            raise BrokerError(f"cannot connect to {broker.url}: {cause.strerror or cause}") from None
        if _hung_up(client):
            wish = "accept the client certificate, or wants one" if broker.tls else "speak plain MQTT here"
            raise BrokerError(f"{broker.url} hung up: it may not {wish}") from None
        raise BrokerError(f"{broker.url} does not answer") from None
    finally:
        watch.cancel()


def _hung_up(client: aiomqtt.Client) -> bool:
    return client._misc_task is not None and client._client.socket() is None


async def _notice_hang_up(client: aiomqtt.Client) -> None:
    """aiomqtt would wait for the whole time-out when the broker closes the socket without an answer."""
    while not _hung_up(client):
        await asyncio.sleep(0.05)
    if not client._connected.done():
        client._connected.set_exception(aiomqtt.MqttError("hung up"))


async def _leave(client: aiomqtt.Client) -> None:
    with suppress(aiomqtt.MqttError, OSError, TimeoutError):
        async with asyncio.timeout(1):
            await client.__aexit__(None, None, None)


def _close(client: aiomqtt.Client) -> None:
    """aiomqtt leaves the socket open and watched after a time-out, and has no public way to close it."""
    with suppress(OSError, ValueError):
        client._client._sock_close()
    if client._disconnected.done() and not client._disconnected.cancelled():
        client._disconnected.exception()
