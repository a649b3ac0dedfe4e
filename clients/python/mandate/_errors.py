from __future__ import annotations

import grpc
from google.rpc.error_details_pb2 import ErrorInfo, RetryInfo
from google.rpc.status_pb2 import Status


def reason_of(error: grpc.RpcError) -> str | None:
    """The reason that Mandate gave, such as RATE_LIMITED, or None if the error is not from Mandate."""
    info = ErrorInfo()
    return info.reason if _unpack(error, info) else None


def retry_delay_of(error: grpc.RpcError) -> float | None:
    """How many seconds Mandate asked the caller to wait, if it did."""
    info = RetryInfo()
    return info.retry_delay.ToMilliseconds() / 1000 if _unpack(error, info) else None


def _unpack(error: grpc.RpcError, into: ErrorInfo | RetryInfo) -> bool:
    for key, value in error.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            return any(detail.Unpack(into) for detail in Status.FromString(value).details)
    return False
