from __future__ import annotations

import threading
from collections.abc import Iterator

import grpc

from mandate._channel import Channel
from mandate._services import Services
from mandate._signals import TailProgress, publish_request
from mandate.obp.grpc.signal.g1.signal_pb2 import PublishResponse
from mandate.signals.v1.signal_pb2 import TailResponse


class Client(Services):
    """Blocking calls. Each service is an attribute, such as `client.consumer.CreateApiKey(request)`.

    The first three arguments default to MANDATE_GRPC_ADDRESS, MANDATE_API_KEY and MANDATE_ORG_ID.
    With `consent_id`, or MANDATE_CONSENT_ID, it acts for the user who gave that consent.
    `tls` is True for the usual certificate authorities, or credentials of your own.
    """

    def __init__(
        self,
        address: str | None = None,
        api_key: str | None = None,
        organization_id: str | None = None,
        *,
        consent_id: str | None = None,
        tls: bool | grpc.ChannelCredentials = False,
    ) -> None:
        self._channel = Channel(grpc, address, api_key, organization_id, consent_id, tls)
        self._closed = threading.Event()
        super().__init__(self._channel)

    def publish(
        self, channel_name: str, payload: object, *, to_user_id: str = "", message_type: str = ""
    ) -> PublishResponse:
        """Publishes any value that `json.dumps` takes."""
        return self.signal_channels.Publish(publish_request(channel_name, payload, to_user_id, message_type))

    def tail(
        self,
        channel_name: str,
        *,
        cursor: str = "",
        from_oldest: bool = False,
        max_outage_seconds: float = 600,
    ) -> Iterator[TailResponse]:
        """`SignalService.Tail`, reconnecting from the last cursor until the client is closed."""
        progress = TailProgress(channel_name, cursor, from_oldest, max_outage_seconds)
        while not self._closed.is_set():
            stream = self.signal.Tail(progress.request)
            try:
                for reply in stream:
                    progress.advance(reply)
                    yield reply
            except grpc.RpcError as error:
                if not self._closed.is_set():
                    self._closed.wait(progress.seconds_until_retry(error))
            finally:
                stream.cancel()

    def close(self) -> None:
        self._closed.set()
        self._channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
