from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class CreateBackupRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class CreateBackupResponse(_message.Message):
    __slots__ = ("path", "key_ids", "row_count", "blob_count", "missing_blob_count")
    PATH_FIELD_NUMBER: _ClassVar[int]
    KEY_IDS_FIELD_NUMBER: _ClassVar[int]
    ROW_COUNT_FIELD_NUMBER: _ClassVar[int]
    BLOB_COUNT_FIELD_NUMBER: _ClassVar[int]
    MISSING_BLOB_COUNT_FIELD_NUMBER: _ClassVar[int]
    path: str
    key_ids: _containers.RepeatedScalarFieldContainer[str]
    row_count: int
    blob_count: int
    missing_blob_count: int
    def __init__(self, path: _Optional[str] = ..., key_ids: _Optional[_Iterable[str]] = ..., row_count: _Optional[int] = ..., blob_count: _Optional[int] = ..., missing_blob_count: _Optional[int] = ...) -> None: ...
