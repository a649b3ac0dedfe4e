from __future__ import annotations

import os

import grpc

_OPTIONS = (
    # Without pings, a stream on a connection that died in silence would wait for ever.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.max_reconnect_backoff_ms", 5_000),
)


class Channel:
    """A channel of `grpc` or `grpc.aio` that sends the caller's headers with every call.

    gRPC's own call credentials would do that, but only over TLS.
    """

    def __init__(
        self,
        library,
        address: str | None,
        api_key: str | None,
        organization_id: str | None,
        consent_id: str | None,
        tls: bool | grpc.ChannelCredentials,
    ) -> None:
        address = address or os.environ.get("MANDATE_GRPC_ADDRESS")
        if not address:
            raise ValueError("Pass the server's gRPC address, or set MANDATE_GRPC_ADDRESS.")
        api_key = api_key or os.environ.get("MANDATE_API_KEY")
        headers = {
            "authorization": api_key and f"Bearer {api_key}",
            "x-org-id": organization_id or os.environ.get("MANDATE_ORG_ID"),
            "x-consent-id": consent_id or os.environ.get("MANDATE_CONSENT_ID"),
        }
        self._headers = {name: value for name, value in headers.items() if value}
        if tls:
            credentials = grpc.ssl_channel_credentials() if tls is True else tls
            self._channel = library.secure_channel(address, credentials, _OPTIONS)
        else:
            self._channel = library.insecure_channel(address, _OPTIONS)

    def unary_unary(self, *args, **kwargs):
        return self._with_headers(self._channel.unary_unary(*args, **kwargs))

    def unary_stream(self, *args, **kwargs):
        return self._with_headers(self._channel.unary_stream(*args, **kwargs))

    def stream_unary(self, *args, **kwargs):
        return self._with_headers(self._channel.stream_unary(*args, **kwargs))

    def close(self):
        return self._channel.close()

    def _with_headers(self, method) -> _Method:
        return _Method(method, self._headers)


class _Method:
    """An RPC of a stub. A call's own metadata wins over the client's."""

    def __init__(self, method, headers: dict[str, str]) -> None:
        self._method = method
        self._headers = headers

    def __call__(self, request, *, metadata=None, **options):
        return self._method(request, metadata=self._merge(metadata), **options)

    def with_call(self, request, *, metadata=None, **options):
        return self._method.with_call(request, metadata=self._merge(metadata), **options)

    def future(self, request, *, metadata=None, **options):
        return self._method.future(request, metadata=self._merge(metadata), **options)

    def _merge(self, metadata):
        return tuple({**self._headers, **dict(tuple(metadata or ()))}.items())
