import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class MethodStatistics(_message.Message):
    __slots__ = ("method", "call_count", "error_count", "mean_ms", "max_ms", "recent_median_ms", "recent_p95_ms", "last_call_time")
    METHOD_FIELD_NUMBER: _ClassVar[int]
    CALL_COUNT_FIELD_NUMBER: _ClassVar[int]
    ERROR_COUNT_FIELD_NUMBER: _ClassVar[int]
    MEAN_MS_FIELD_NUMBER: _ClassVar[int]
    MAX_MS_FIELD_NUMBER: _ClassVar[int]
    RECENT_MEDIAN_MS_FIELD_NUMBER: _ClassVar[int]
    RECENT_P95_MS_FIELD_NUMBER: _ClassVar[int]
    LAST_CALL_TIME_FIELD_NUMBER: _ClassVar[int]
    method: str
    call_count: int
    error_count: int
    mean_ms: float
    max_ms: float
    recent_median_ms: float
    recent_p95_ms: float
    last_call_time: _timestamp_pb2.Timestamp
    def __init__(self, method: _Optional[str] = ..., call_count: _Optional[int] = ..., error_count: _Optional[int] = ..., mean_ms: _Optional[float] = ..., max_ms: _Optional[float] = ..., recent_median_ms: _Optional[float] = ..., recent_p95_ms: _Optional[float] = ..., last_call_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class GetCallStatisticsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetCallStatisticsResponse(_message.Message):
    __slots__ = ("methods",)
    METHODS_FIELD_NUMBER: _ClassVar[int]
    methods: _containers.RepeatedCompositeFieldContainer[MethodStatistics]
    def __init__(self, methods: _Optional[_Iterable[_Union[MethodStatistics, _Mapping]]] = ...) -> None: ...
