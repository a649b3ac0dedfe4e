"""What the two clients share of publishing and tailing."""

from __future__ import annotations

import json
import random
import time

import grpc

from mandate._errors import reason_of, retry_delay_of
from mandate.obp.grpc.signal.g1.signal_pb2 import PublishRequest
from mandate.signals.v1.signal_pb2 import TailRequest, TailResponse

_FIRST_DELAY_SECONDS = 0.1
_MAX_DELAY_SECONDS = 5.0
_PASSING_CODES = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.RESOURCE_EXHAUSTED)


def publish_request(channel_name: str, payload: object, to_user_id: str, message_type: str) -> PublishRequest:
    return PublishRequest(
        channel_name=channel_name,
        payload_json=json.dumps(payload, allow_nan=False, ensure_ascii=False),
        to_user_id=to_user_id,
        message_type=message_type,
    )


class TailProgress:
    """Where a tail stands, and whether and when it should connect again."""

    def __init__(self, channel_name: str, cursor: str, from_oldest: bool, max_outage_seconds: float) -> None:
        self.request = TailRequest(channel_name=channel_name, cursor=cursor, from_oldest=from_oldest)
        self._max_outage_seconds = max_outage_seconds
        self._has_connected = False
        self._outage_began: float | None = None
        self._delay = _FIRST_DELAY_SECONDS

    def advance(self, reply: TailResponse) -> None:
        self.request = TailRequest(channel_name=self.request.channel_name, cursor=reply.cursor)
        self._has_connected = True
        self._outage_began = None
        self._delay = _FIRST_DELAY_SECONDS

    def seconds_until_retry(self, error: grpc.RpcError) -> float:
        """Raises the error if it came before the first reply, or if waiting cannot cure it."""
        now = time.monotonic()
        if self._outage_began is None:
            self._outage_began = now
        # With jitter, so that the readers of a node that stops do not all come back at once.
        seconds = max(retry_delay_of(error) or 0, self._delay) * random.uniform(1, 1.5)
        # An error with no reason is the network's or a proxy's.
        can_pass = reason_of(error) is None or error.code() in _PASSING_CODES
        is_in_time = now + seconds - self._outage_began <= self._max_outage_seconds
        if not (self._has_connected and can_pass and is_in_time):
            raise error
        self._delay = min(2 * self._delay, _MAX_DELAY_SECONDS)
        return seconds
