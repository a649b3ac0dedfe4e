from google.protobuf import descriptor_pb2 as _descriptor_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor
ACCESS_FIELD_NUMBER: _ClassVar[int]
access: _descriptor.FieldDescriptor
KEEPS_OWN_RECEIPTS_FIELD_NUMBER: _ClassVar[int]
keeps_own_receipts: _descriptor.FieldDescriptor
BOUNDS_FIELD_NUMBER: _ClassVar[int]
bounds: _descriptor.FieldDescriptor

class Access(_message.Message):
    __slots__ = ("public", "signed_in", "any_of", "all_of", "all_organizations", "resource", "in_person", "under_consent")
    PUBLIC_FIELD_NUMBER: _ClassVar[int]
    SIGNED_IN_FIELD_NUMBER: _ClassVar[int]
    ANY_OF_FIELD_NUMBER: _ClassVar[int]
    ALL_OF_FIELD_NUMBER: _ClassVar[int]
    ALL_ORGANIZATIONS_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_FIELD_NUMBER: _ClassVar[int]
    IN_PERSON_FIELD_NUMBER: _ClassVar[int]
    UNDER_CONSENT_FIELD_NUMBER: _ClassVar[int]
    public: bool
    signed_in: bool
    any_of: _containers.RepeatedScalarFieldContainer[str]
    all_of: _containers.RepeatedScalarFieldContainer[str]
    all_organizations: bool
    resource: str
    in_person: bool
    under_consent: bool
    def __init__(self, public: bool = ..., signed_in: bool = ..., any_of: _Optional[_Iterable[str]] = ..., all_of: _Optional[_Iterable[str]] = ..., all_organizations: bool = ..., resource: _Optional[str] = ..., in_person: bool = ..., under_consent: bool = ...) -> None: ...

class Bounds(_message.Message):
    __slots__ = ("required", "max_length", "max_count", "min", "max", "pattern", "pattern_hint", "uuid", "counts_as_calls", "max_bytes")
    REQUIRED_FIELD_NUMBER: _ClassVar[int]
    MAX_LENGTH_FIELD_NUMBER: _ClassVar[int]
    MAX_COUNT_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    PATTERN_FIELD_NUMBER: _ClassVar[int]
    PATTERN_HINT_FIELD_NUMBER: _ClassVar[int]
    UUID_FIELD_NUMBER: _ClassVar[int]
    COUNTS_AS_CALLS_FIELD_NUMBER: _ClassVar[int]
    MAX_BYTES_FIELD_NUMBER: _ClassVar[int]
    required: bool
    max_length: int
    max_count: int
    min: int
    max: int
    pattern: str
    pattern_hint: str
    uuid: bool
    counts_as_calls: bool
    max_bytes: int
    def __init__(self, required: bool = ..., max_length: _Optional[int] = ..., max_count: _Optional[int] = ..., min: _Optional[int] = ..., max: _Optional[int] = ..., pattern: _Optional[str] = ..., pattern_hint: _Optional[str] = ..., uuid: bool = ..., counts_as_calls: bool = ..., max_bytes: _Optional[int] = ...) -> None: ...
