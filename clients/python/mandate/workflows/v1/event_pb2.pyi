import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EventType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    EVENT_TYPE_UNSPECIFIED: _ClassVar[EventType]
    EVENT_TYPE_RUN_STARTED: _ClassVar[EventType]
    EVENT_TYPE_RUN_WAITING: _ClassVar[EventType]
    EVENT_TYPE_RUN_RESUMED: _ClassVar[EventType]
    EVENT_TYPE_RUN_REPLANNED: _ClassVar[EventType]
    EVENT_TYPE_RUN_COMPLETED: _ClassVar[EventType]
    EVENT_TYPE_RUN_FAILED: _ClassVar[EventType]
    EVENT_TYPE_RUN_CANCELLED: _ClassVar[EventType]
    EVENT_TYPE_PHASE_STARTED: _ClassVar[EventType]
    EVENT_TYPE_PHASE_ENDED: _ClassVar[EventType]
    EVENT_TYPE_STAGE_STARTED: _ClassVar[EventType]
    EVENT_TYPE_STAGE_COMPLETED: _ClassVar[EventType]
    EVENT_TYPE_STAGE_RETRYING: _ClassVar[EventType]
    EVENT_TYPE_STAGE_FAILED: _ClassVar[EventType]
    EVENT_TYPE_STAGE_SKIPPED: _ClassVar[EventType]
    EVENT_TYPE_STEP_STARTED: _ClassVar[EventType]
    EVENT_TYPE_STEP_WAITING: _ClassVar[EventType]
    EVENT_TYPE_STEP_APPROVED: _ClassVar[EventType]
    EVENT_TYPE_STEP_DENIED: _ClassVar[EventType]
    EVENT_TYPE_STEP_COMPLETED: _ClassVar[EventType]
    EVENT_TYPE_STEP_RETRYING: _ClassVar[EventType]
    EVENT_TYPE_STEP_FAILED: _ClassVar[EventType]
    EVENT_TYPE_STEP_SKIPPED: _ClassVar[EventType]
    EVENT_TYPE_QUALITY_LOW: _ClassVar[EventType]
EVENT_TYPE_UNSPECIFIED: EventType
EVENT_TYPE_RUN_STARTED: EventType
EVENT_TYPE_RUN_WAITING: EventType
EVENT_TYPE_RUN_RESUMED: EventType
EVENT_TYPE_RUN_REPLANNED: EventType
EVENT_TYPE_RUN_COMPLETED: EventType
EVENT_TYPE_RUN_FAILED: EventType
EVENT_TYPE_RUN_CANCELLED: EventType
EVENT_TYPE_PHASE_STARTED: EventType
EVENT_TYPE_PHASE_ENDED: EventType
EVENT_TYPE_STAGE_STARTED: EventType
EVENT_TYPE_STAGE_COMPLETED: EventType
EVENT_TYPE_STAGE_RETRYING: EventType
EVENT_TYPE_STAGE_FAILED: EventType
EVENT_TYPE_STAGE_SKIPPED: EventType
EVENT_TYPE_STEP_STARTED: EventType
EVENT_TYPE_STEP_WAITING: EventType
EVENT_TYPE_STEP_APPROVED: EventType
EVENT_TYPE_STEP_DENIED: EventType
EVENT_TYPE_STEP_COMPLETED: EventType
EVENT_TYPE_STEP_RETRYING: EventType
EVENT_TYPE_STEP_FAILED: EventType
EVENT_TYPE_STEP_SKIPPED: EventType
EVENT_TYPE_QUALITY_LOW: EventType

class RunEvent(_message.Message):
    __slots__ = ("position", "time", "type", "phase", "stage", "stage_number", "step_key", "detail", "reason", "duration_ms", "attempt", "retry_delay_ms", "approval_id", "phase_number", "phase_count", "stages")
    POSITION_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    PHASE_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    STAGE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    STEP_KEY_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    RETRY_DELAY_MS_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_ID_FIELD_NUMBER: _ClassVar[int]
    PHASE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    PHASE_COUNT_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    position: int
    time: _timestamp_pb2.Timestamp
    type: EventType
    phase: str
    stage: str
    stage_number: str
    step_key: str
    detail: str
    reason: str
    duration_ms: int
    attempt: int
    retry_delay_ms: int
    approval_id: str
    phase_number: int
    phase_count: int
    stages: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, position: _Optional[int] = ..., time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., type: _Optional[_Union[EventType, str]] = ..., phase: _Optional[str] = ..., stage: _Optional[str] = ..., stage_number: _Optional[str] = ..., step_key: _Optional[str] = ..., detail: _Optional[str] = ..., reason: _Optional[str] = ..., duration_ms: _Optional[int] = ..., attempt: _Optional[int] = ..., retry_delay_ms: _Optional[int] = ..., approval_id: _Optional[str] = ..., phase_number: _Optional[int] = ..., phase_count: _Optional[int] = ..., stages: _Optional[_Iterable[str]] = ...) -> None: ...
