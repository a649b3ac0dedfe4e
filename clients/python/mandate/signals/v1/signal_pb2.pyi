import datetime

from mandate.obp.grpc.signal.g1 import signal_pb2 as _signal_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class PublishBatchRequest(_message.Message):
    __slots__ = ("channel_name", "messages")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    MESSAGES_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    messages: _containers.RepeatedCompositeFieldContainer[OutgoingMessage]
    def __init__(self, channel_name: _Optional[str] = ..., messages: _Optional[_Iterable[_Union[OutgoingMessage, _Mapping]]] = ...) -> None: ...

class OutgoingMessage(_message.Message):
    __slots__ = ("to_user_id", "message_type", "payload_json")
    TO_USER_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_TYPE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_JSON_FIELD_NUMBER: _ClassVar[int]
    to_user_id: str
    message_type: str
    payload_json: str
    def __init__(self, to_user_id: _Optional[str] = ..., message_type: _Optional[str] = ..., payload_json: _Optional[str] = ...) -> None: ...

class PublishBatchResponse(_message.Message):
    __slots__ = ("message_ids", "channel_name", "publish_time", "channel_message_count")
    MESSAGE_IDS_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    PUBLISH_TIME_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_MESSAGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    message_ids: _containers.RepeatedScalarFieldContainer[str]
    channel_name: str
    publish_time: _timestamp_pb2.Timestamp
    channel_message_count: int
    def __init__(self, message_ids: _Optional[_Iterable[str]] = ..., channel_name: _Optional[str] = ..., publish_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., channel_message_count: _Optional[int] = ...) -> None: ...

class TailRequest(_message.Message):
    __slots__ = ("channel_name", "cursor", "from_oldest")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    FROM_OLDEST_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    cursor: str
    from_oldest: bool
    def __init__(self, channel_name: _Optional[str] = ..., cursor: _Optional[str] = ..., from_oldest: bool = ...) -> None: ...

class TailResponse(_message.Message):
    __slots__ = ("messages", "cursor", "gap")
    MESSAGES_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    messages: _containers.RepeatedCompositeFieldContainer[_signal_pb2.SignalMessage]
    cursor: str
    gap: bool
    def __init__(self, messages: _Optional[_Iterable[_Union[_signal_pb2.SignalMessage, _Mapping]]] = ..., cursor: _Optional[str] = ..., gap: bool = ...) -> None: ...

class GetChannelRequest(_message.Message):
    __slots__ = ("channel_name",)
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    def __init__(self, channel_name: _Optional[str] = ...) -> None: ...

class GetChannelResponse(_message.Message):
    __slots__ = ("channel",)
    CHANNEL_FIELD_NUMBER: _ClassVar[int]
    channel: _signal_pb2.SignalChannelInfo
    def __init__(self, channel: _Optional[_Union[_signal_pb2.SignalChannelInfo, _Mapping]] = ...) -> None: ...

class GetStatsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetStatsResponse(_message.Message):
    __slots__ = ("channel_count", "message_count", "stored_bytes", "open_stream_count", "max_channel_count", "max_stored_bytes", "max_open_stream_count")
    CHANNEL_COUNT_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    STORED_BYTES_FIELD_NUMBER: _ClassVar[int]
    OPEN_STREAM_COUNT_FIELD_NUMBER: _ClassVar[int]
    MAX_CHANNEL_COUNT_FIELD_NUMBER: _ClassVar[int]
    MAX_STORED_BYTES_FIELD_NUMBER: _ClassVar[int]
    MAX_OPEN_STREAM_COUNT_FIELD_NUMBER: _ClassVar[int]
    channel_count: int
    message_count: int
    stored_bytes: int
    open_stream_count: int
    max_channel_count: int
    max_stored_bytes: int
    max_open_stream_count: int
    def __init__(self, channel_count: _Optional[int] = ..., message_count: _Optional[int] = ..., stored_bytes: _Optional[int] = ..., open_stream_count: _Optional[int] = ..., max_channel_count: _Optional[int] = ..., max_stored_bytes: _Optional[int] = ..., max_open_stream_count: _Optional[int] = ...) -> None: ...

class DeleteChannelRequest(_message.Message):
    __slots__ = ("channel_name",)
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    def __init__(self, channel_name: _Optional[str] = ...) -> None: ...

class DeleteChannelResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
