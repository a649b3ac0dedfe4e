from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class RotateSecretsRequest(_message.Message):
    __slots__ = ("page_token",)
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_token: str
    def __init__(self, page_token: _Optional[str] = ...) -> None: ...

class RotateSecretsResponse(_message.Message):
    __slots__ = ("key_id", "next_page_token", "resealed_count", "unreadable", "retired_key_ids", "needed_key_ids")
    KEY_ID_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RESEALED_COUNT_FIELD_NUMBER: _ClassVar[int]
    UNREADABLE_FIELD_NUMBER: _ClassVar[int]
    RETIRED_KEY_IDS_FIELD_NUMBER: _ClassVar[int]
    NEEDED_KEY_IDS_FIELD_NUMBER: _ClassVar[int]
    key_id: str
    next_page_token: str
    resealed_count: int
    unreadable: _containers.RepeatedScalarFieldContainer[str]
    retired_key_ids: _containers.RepeatedScalarFieldContainer[str]
    needed_key_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, key_id: _Optional[str] = ..., next_page_token: _Optional[str] = ..., resealed_count: _Optional[int] = ..., unreadable: _Optional[_Iterable[str]] = ..., retired_key_ids: _Optional[_Iterable[str]] = ..., needed_key_ids: _Optional[_Iterable[str]] = ...) -> None: ...
