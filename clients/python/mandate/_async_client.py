from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator

import grpc

from mandate._channel import Channel
from mandate._services import Services
from mandate._signals import TailProgress, publish_request
from mandate.obp.grpc.signal.g1.signal_pb2 import PublishResponse
from mandate.signals.v1.signal_pb2 import TailResponse


class AsyncClient(Services):
    """`Client`, for asyncio. Make it inside the event loop that will use it."""

    def __init__(
        self,
        address: str | None = None,
        api_key: str | None = None,
        organization_id: str | None = None,
        *,
        consent_id: str | None = None,
        tls: bool | grpc.ChannelCredentials = False,
    ) -> None:
        self._channel = Channel(grpc.aio, address, api_key, organization_id, consent_id, tls)
        self._is_closed = False
        super().__init__(self._channel)

    async def publish(
        self, channel_name: str, payload: object, *, to_user_id: str = "", message_type: str = ""
    ) -> PublishResponse:
        """Publishes any value that `json.dumps` takes."""
        request = publish_request(channel_name, payload, to_user_id, message_type)
        return await self.signal_channels.Publish(request)

    async def tail(
        self,
        channel_name: str,
        *,
        cursor: str = "",
        from_oldest: bool = False,
        max_outage_seconds: float = 600,
    ) -> AsyncIterator[TailResponse]:
        """`SignalService.Tail`, reconnecting from the last cursor until the client is closed."""
        progress = TailProgress(channel_name, cursor, from_oldest, max_outage_seconds)
        while not self._is_closed:
            stream = self.signal.Tail(progress.request)
            try:
                async for reply in stream:
                    progress.advance(reply)
                    yield reply
            except asyncio.CancelledError:
                # Closing the channel cancels its calls, which grpc.aio reports as if the task were.
                if not self._is_closed:
                    raise
            except grpc.RpcError as error:
                if not self._is_closed:
                    await asyncio.sleep(progress.seconds_until_retry(error))
            finally:
                stream.cancel()

    async def close(self) -> None:
        self._is_closed = True
        await self._channel.close()

    async def __aenter__(self) -> AsyncClient:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()
