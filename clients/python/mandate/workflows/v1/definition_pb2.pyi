from google.protobuf import struct_pb2 as _struct_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class OnFailure(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ON_FAILURE_UNSPECIFIED: _ClassVar[OnFailure]
    ON_FAILURE_STOP: _ClassVar[OnFailure]
    ON_FAILURE_SKIP: _ClassVar[OnFailure]

class ExecutionMode(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    EXECUTION_MODE_UNSPECIFIED: _ClassVar[ExecutionMode]
    EXECUTION_MODE_SEQUENTIAL: _ClassVar[ExecutionMode]
    EXECUTION_MODE_PARALLEL: _ClassVar[ExecutionMode]

class BackoffStrategy(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BACKOFF_STRATEGY_UNSPECIFIED: _ClassVar[BackoffStrategy]
    BACKOFF_STRATEGY_EXPONENTIAL: _ClassVar[BackoffStrategy]
    BACKOFF_STRATEGY_LINEAR: _ClassVar[BackoffStrategy]
    BACKOFF_STRATEGY_FIXED: _ClassVar[BackoffStrategy]

class MemoryIsolation(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    MEMORY_ISOLATION_UNSPECIFIED: _ClassVar[MemoryIsolation]
    MEMORY_ISOLATION_SHARED: _ClassVar[MemoryIsolation]
    MEMORY_ISOLATION_ISOLATED: _ClassVar[MemoryIsolation]
ON_FAILURE_UNSPECIFIED: OnFailure
ON_FAILURE_STOP: OnFailure
ON_FAILURE_SKIP: OnFailure
EXECUTION_MODE_UNSPECIFIED: ExecutionMode
EXECUTION_MODE_SEQUENTIAL: ExecutionMode
EXECUTION_MODE_PARALLEL: ExecutionMode
BACKOFF_STRATEGY_UNSPECIFIED: BackoffStrategy
BACKOFF_STRATEGY_EXPONENTIAL: BackoffStrategy
BACKOFF_STRATEGY_LINEAR: BackoffStrategy
BACKOFF_STRATEGY_FIXED: BackoffStrategy
MEMORY_ISOLATION_UNSPECIFIED: MemoryIsolation
MEMORY_ISOLATION_SHARED: MemoryIsolation
MEMORY_ISOLATION_ISOLATED: MemoryIsolation

class Input(_message.Message):
    __slots__ = ("name", "description", "default_value")
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    name: str
    description: str
    default_value: str
    def __init__(self, name: _Optional[str] = ..., description: _Optional[str] = ..., default_value: _Optional[str] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("key", "app_id", "prompt", "depends_on", "output_schema", "on_failure", "needs_approval", "approver_user_ids", "resource_id")
    KEY_FIELD_NUMBER: _ClassVar[int]
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    DEPENDS_ON_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_SCHEMA_FIELD_NUMBER: _ClassVar[int]
    ON_FAILURE_FIELD_NUMBER: _ClassVar[int]
    NEEDS_APPROVAL_FIELD_NUMBER: _ClassVar[int]
    APPROVER_USER_IDS_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    key: str
    app_id: str
    prompt: str
    depends_on: _containers.RepeatedScalarFieldContainer[str]
    output_schema: _struct_pb2.Struct
    on_failure: OnFailure
    needs_approval: bool
    approver_user_ids: _containers.RepeatedScalarFieldContainer[str]
    resource_id: str
    def __init__(self, key: _Optional[str] = ..., app_id: _Optional[str] = ..., prompt: _Optional[str] = ..., depends_on: _Optional[_Iterable[str]] = ..., output_schema: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., on_failure: _Optional[_Union[OnFailure, str]] = ..., needs_approval: bool = ..., approver_user_ids: _Optional[_Iterable[str]] = ..., resource_id: _Optional[str] = ...) -> None: ...

class ExecutionSettings(_message.Message):
    __slots__ = ("mode", "max_retries", "retry_delay_ms", "backoff_strategy", "per_step_timeout_seconds", "total_timeout_seconds", "quality_threshold", "auto_learn", "parallel_limit", "memory_isolation")
    MODE_FIELD_NUMBER: _ClassVar[int]
    MAX_RETRIES_FIELD_NUMBER: _ClassVar[int]
    RETRY_DELAY_MS_FIELD_NUMBER: _ClassVar[int]
    BACKOFF_STRATEGY_FIELD_NUMBER: _ClassVar[int]
    PER_STEP_TIMEOUT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    TOTAL_TIMEOUT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    QUALITY_THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    AUTO_LEARN_FIELD_NUMBER: _ClassVar[int]
    PARALLEL_LIMIT_FIELD_NUMBER: _ClassVar[int]
    MEMORY_ISOLATION_FIELD_NUMBER: _ClassVar[int]
    mode: ExecutionMode
    max_retries: int
    retry_delay_ms: int
    backoff_strategy: BackoffStrategy
    per_step_timeout_seconds: int
    total_timeout_seconds: int
    quality_threshold: float
    auto_learn: bool
    parallel_limit: int
    memory_isolation: MemoryIsolation
    def __init__(self, mode: _Optional[_Union[ExecutionMode, str]] = ..., max_retries: _Optional[int] = ..., retry_delay_ms: _Optional[int] = ..., backoff_strategy: _Optional[_Union[BackoffStrategy, str]] = ..., per_step_timeout_seconds: _Optional[int] = ..., total_timeout_seconds: _Optional[int] = ..., quality_threshold: _Optional[float] = ..., auto_learn: bool = ..., parallel_limit: _Optional[int] = ..., memory_isolation: _Optional[_Union[MemoryIsolation, str]] = ...) -> None: ...
