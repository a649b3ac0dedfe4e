from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class ConverseRequest(_message.Message):
    __slots__ = ("message_json", "protocol_version", "method", "name")
    MESSAGE_JSON_FIELD_NUMBER: _ClassVar[int]
    PROTOCOL_VERSION_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    message_json: str
    protocol_version: str
    method: str
    name: str
    def __init__(self, message_json: _Optional[str] = ..., protocol_version: _Optional[str] = ..., method: _Optional[str] = ..., name: _Optional[str] = ...) -> None: ...

class ConverseResponse(_message.Message):
    __slots__ = ("status", "message_json")
    STATUS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_JSON_FIELD_NUMBER: _ClassVar[int]
    status: int
    message_json: str
    def __init__(self, status: _Optional[int] = ..., message_json: _Optional[str] = ...) -> None: ...
