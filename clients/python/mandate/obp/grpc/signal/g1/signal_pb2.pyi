import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class SignalMessage(_message.Message):
    __slots__ = ("message_id", "channel_name", "sender_consumer_id", "sender_user_id", "to_user_id", "timestamp", "message_type", "payload_json")
    MESSAGE_ID_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    SENDER_CONSUMER_ID_FIELD_NUMBER: _ClassVar[int]
    SENDER_USER_ID_FIELD_NUMBER: _ClassVar[int]
    TO_USER_ID_FIELD_NUMBER: _ClassVar[int]
    TIMESTAMP_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_TYPE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_JSON_FIELD_NUMBER: _ClassVar[int]
    message_id: str
    channel_name: str
    sender_consumer_id: str
    sender_user_id: str
    to_user_id: str
    timestamp: _timestamp_pb2.Timestamp
    message_type: str
    payload_json: str
    def __init__(self, message_id: _Optional[str] = ..., channel_name: _Optional[str] = ..., sender_consumer_id: _Optional[str] = ..., sender_user_id: _Optional[str] = ..., to_user_id: _Optional[str] = ..., timestamp: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., message_type: _Optional[str] = ..., payload_json: _Optional[str] = ...) -> None: ...

class SignalChannelInfo(_message.Message):
    __slots__ = ("channel_name", "message_count", "ttl_seconds")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    TTL_SECONDS_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    message_count: int
    ttl_seconds: int
    def __init__(self, channel_name: _Optional[str] = ..., message_count: _Optional[int] = ..., ttl_seconds: _Optional[int] = ...) -> None: ...

class PublishRequest(_message.Message):
    __slots__ = ("channel_name", "to_user_id", "message_type", "payload_json")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    TO_USER_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_TYPE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_JSON_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    to_user_id: str
    message_type: str
    payload_json: str
    def __init__(self, channel_name: _Optional[str] = ..., to_user_id: _Optional[str] = ..., message_type: _Optional[str] = ..., payload_json: _Optional[str] = ...) -> None: ...

class PublishResponse(_message.Message):
    __slots__ = ("message_id", "channel_name", "timestamp", "channel_message_count")
    MESSAGE_ID_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    TIMESTAMP_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_MESSAGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    message_id: str
    channel_name: str
    timestamp: _timestamp_pb2.Timestamp
    channel_message_count: int
    def __init__(self, message_id: _Optional[str] = ..., channel_name: _Optional[str] = ..., timestamp: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., channel_message_count: _Optional[int] = ...) -> None: ...

class FetchRequest(_message.Message):
    __slots__ = ("channel_name", "offset", "limit")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    offset: int
    limit: int
    def __init__(self, channel_name: _Optional[str] = ..., offset: _Optional[int] = ..., limit: _Optional[int] = ...) -> None: ...

class FetchResponse(_message.Message):
    __slots__ = ("channel_name", "messages", "total_count", "has_more")
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    MESSAGES_FIELD_NUMBER: _ClassVar[int]
    TOTAL_COUNT_FIELD_NUMBER: _ClassVar[int]
    HAS_MORE_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    messages: _containers.RepeatedCompositeFieldContainer[SignalMessage]
    total_count: int
    has_more: bool
    def __init__(self, channel_name: _Optional[str] = ..., messages: _Optional[_Iterable[_Union[SignalMessage, _Mapping]]] = ..., total_count: _Optional[int] = ..., has_more: bool = ...) -> None: ...

class ListChannelsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListChannelsResponse(_message.Message):
    __slots__ = ("channels",)
    CHANNELS_FIELD_NUMBER: _ClassVar[int]
    channels: _containers.RepeatedCompositeFieldContainer[SignalChannelInfo]
    def __init__(self, channels: _Optional[_Iterable[_Union[SignalChannelInfo, _Mapping]]] = ...) -> None: ...

class SubscribeRequest(_message.Message):
    __slots__ = ("channel_name",)
    CHANNEL_NAME_FIELD_NUMBER: _ClassVar[int]
    channel_name: str
    def __init__(self, channel_name: _Optional[str] = ...) -> None: ...
