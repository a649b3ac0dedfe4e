import datetime

from google.protobuf import struct_pb2 as _struct_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.agents.v1 import conversation_pb2 as _conversation_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from mandate.workflows.v1 import definition_pb2 as _definition_pb2
from mandate.workflows.v1 import event_pb2 as _event_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RunStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RUN_STATUS_UNSPECIFIED: _ClassVar[RunStatus]
    RUN_STATUS_QUEUED: _ClassVar[RunStatus]
    RUN_STATUS_RUNNING: _ClassVar[RunStatus]
    RUN_STATUS_WAITING: _ClassVar[RunStatus]
    RUN_STATUS_COMPLETED: _ClassVar[RunStatus]
    RUN_STATUS_FAILED: _ClassVar[RunStatus]
    RUN_STATUS_CANCELLED: _ClassVar[RunStatus]

class RunMode(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RUN_MODE_UNSPECIFIED: _ClassVar[RunMode]
    RUN_MODE_RECIPE: _ClassVar[RunMode]
    RUN_MODE_AUTONOMOUS: _ClassVar[RunMode]
    RUN_MODE_HYBRID: _ClassVar[RunMode]

class ErrorStrategy(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ERROR_STRATEGY_UNSPECIFIED: _ClassVar[ErrorStrategy]
    ERROR_STRATEGY_ABORT: _ClassVar[ErrorStrategy]
    ERROR_STRATEGY_SKIP: _ClassVar[ErrorStrategy]
    ERROR_STRATEGY_RETRY: _ClassVar[ErrorStrategy]
    ERROR_STRATEGY_REPLAN: _ClassVar[ErrorStrategy]

class Complexity(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    COMPLEXITY_UNSPECIFIED: _ClassVar[Complexity]
    COMPLEXITY_ATOM: _ClassVar[Complexity]
    COMPLEXITY_SIMPLE: _ClassVar[Complexity]
    COMPLEXITY_COMPLEX: _ClassVar[Complexity]

class StepStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    STEP_STATUS_UNSPECIFIED: _ClassVar[StepStatus]
    STEP_STATUS_PENDING: _ClassVar[StepStatus]
    STEP_STATUS_RUNNING: _ClassVar[StepStatus]
    STEP_STATUS_WAITING: _ClassVar[StepStatus]
    STEP_STATUS_COMPLETED: _ClassVar[StepStatus]
    STEP_STATUS_FAILED: _ClassVar[StepStatus]
    STEP_STATUS_SKIPPED: _ClassVar[StepStatus]
    STEP_STATUS_CANCELLED: _ClassVar[StepStatus]
    STEP_STATUS_REPLACED: _ClassVar[StepStatus]
RUN_STATUS_UNSPECIFIED: RunStatus
RUN_STATUS_QUEUED: RunStatus
RUN_STATUS_RUNNING: RunStatus
RUN_STATUS_WAITING: RunStatus
RUN_STATUS_COMPLETED: RunStatus
RUN_STATUS_FAILED: RunStatus
RUN_STATUS_CANCELLED: RunStatus
RUN_MODE_UNSPECIFIED: RunMode
RUN_MODE_RECIPE: RunMode
RUN_MODE_AUTONOMOUS: RunMode
RUN_MODE_HYBRID: RunMode
ERROR_STRATEGY_UNSPECIFIED: ErrorStrategy
ERROR_STRATEGY_ABORT: ErrorStrategy
ERROR_STRATEGY_SKIP: ErrorStrategy
ERROR_STRATEGY_RETRY: ErrorStrategy
ERROR_STRATEGY_REPLAN: ErrorStrategy
COMPLEXITY_UNSPECIFIED: Complexity
COMPLEXITY_ATOM: Complexity
COMPLEXITY_SIMPLE: Complexity
COMPLEXITY_COMPLEX: Complexity
STEP_STATUS_UNSPECIFIED: StepStatus
STEP_STATUS_PENDING: StepStatus
STEP_STATUS_RUNNING: StepStatus
STEP_STATUS_WAITING: StepStatus
STEP_STATUS_COMPLETED: StepStatus
STEP_STATUS_FAILED: StepStatus
STEP_STATUS_SKIPPED: StepStatus
STEP_STATUS_CANCELLED: StepStatus
STEP_STATUS_REPLACED: StepStatus

class Run(_message.Message):
    __slots__ = ("id", "status", "output", "name", "mode", "goal", "recipe_id", "recipe_version", "inputs", "settings", "options", "spend_limit_usd", "user_id", "consent_id", "schedule_time", "failure", "stages", "steps", "usage", "duration_ms", "quality", "create_time", "start_time", "end_time")
    ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    MODE_FIELD_NUMBER: _ClassVar[int]
    GOAL_FIELD_NUMBER: _ClassVar[int]
    RECIPE_ID_FIELD_NUMBER: _ClassVar[int]
    RECIPE_VERSION_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    USER_ID_FIELD_NUMBER: _ClassVar[int]
    CONSENT_ID_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_TIME_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    USAGE_FIELD_NUMBER: _ClassVar[int]
    DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    QUALITY_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    status: RunStatus
    output: str
    name: str
    mode: RunMode
    goal: str
    recipe_id: str
    recipe_version: int
    inputs: _struct_pb2.Struct
    settings: _definition_pb2.ExecutionSettings
    options: RunOptions
    spend_limit_usd: str
    user_id: str
    consent_id: str
    schedule_time: _timestamp_pb2.Timestamp
    failure: Failure
    stages: _containers.RepeatedCompositeFieldContainer[RunStage]
    steps: _containers.RepeatedCompositeFieldContainer[RunStep]
    usage: RunUsage
    duration_ms: int
    quality: Quality
    create_time: _timestamp_pb2.Timestamp
    start_time: _timestamp_pb2.Timestamp
    end_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., status: _Optional[_Union[RunStatus, str]] = ..., output: _Optional[str] = ..., name: _Optional[str] = ..., mode: _Optional[_Union[RunMode, str]] = ..., goal: _Optional[str] = ..., recipe_id: _Optional[str] = ..., recipe_version: _Optional[int] = ..., inputs: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., settings: _Optional[_Union[_definition_pb2.ExecutionSettings, _Mapping]] = ..., options: _Optional[_Union[RunOptions, _Mapping]] = ..., spend_limit_usd: _Optional[str] = ..., user_id: _Optional[str] = ..., consent_id: _Optional[str] = ..., schedule_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., stages: _Optional[_Iterable[_Union[RunStage, _Mapping]]] = ..., steps: _Optional[_Iterable[_Union[RunStep, _Mapping]]] = ..., usage: _Optional[_Union[RunUsage, _Mapping]] = ..., duration_ms: _Optional[int] = ..., quality: _Optional[_Union[Quality, _Mapping]] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., start_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class RunOptions(_message.Message):
    __slots__ = ("error_strategy", "complexity", "fast", "enable_learning", "enable_memory", "skip_quality_check")
    ERROR_STRATEGY_FIELD_NUMBER: _ClassVar[int]
    COMPLEXITY_FIELD_NUMBER: _ClassVar[int]
    FAST_FIELD_NUMBER: _ClassVar[int]
    ENABLE_LEARNING_FIELD_NUMBER: _ClassVar[int]
    ENABLE_MEMORY_FIELD_NUMBER: _ClassVar[int]
    SKIP_QUALITY_CHECK_FIELD_NUMBER: _ClassVar[int]
    error_strategy: ErrorStrategy
    complexity: Complexity
    fast: bool
    enable_learning: bool
    enable_memory: bool
    skip_quality_check: bool
    def __init__(self, error_strategy: _Optional[_Union[ErrorStrategy, str]] = ..., complexity: _Optional[_Union[Complexity, str]] = ..., fast: bool = ..., enable_learning: bool = ..., enable_memory: bool = ..., skip_quality_check: bool = ...) -> None: ...

class Failure(_message.Message):
    __slots__ = ("reason", "message")
    REASON_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    reason: str
    message: str
    def __init__(self, reason: _Optional[str] = ..., message: _Optional[str] = ...) -> None: ...

class RunUsage(_message.Message):
    __slots__ = ("model_calls", "input_tokens", "output_tokens", "cost_usd")
    MODEL_CALLS_FIELD_NUMBER: _ClassVar[int]
    INPUT_TOKENS_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_TOKENS_FIELD_NUMBER: _ClassVar[int]
    COST_USD_FIELD_NUMBER: _ClassVar[int]
    model_calls: int
    input_tokens: int
    output_tokens: int
    cost_usd: str
    def __init__(self, model_calls: _Optional[int] = ..., input_tokens: _Optional[int] = ..., output_tokens: _Optional[int] = ..., cost_usd: _Optional[str] = ...) -> None: ...

class Quality(_message.Message):
    __slots__ = ("score", "completeness", "accuracy", "efficiency", "reliability", "cost", "below_threshold")
    SCORE_FIELD_NUMBER: _ClassVar[int]
    COMPLETENESS_FIELD_NUMBER: _ClassVar[int]
    ACCURACY_FIELD_NUMBER: _ClassVar[int]
    EFFICIENCY_FIELD_NUMBER: _ClassVar[int]
    RELIABILITY_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    BELOW_THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    score: float
    completeness: float
    accuracy: float
    efficiency: float
    reliability: float
    cost: float
    below_threshold: bool
    def __init__(self, score: _Optional[float] = ..., completeness: _Optional[float] = ..., accuracy: _Optional[float] = ..., efficiency: _Optional[float] = ..., reliability: _Optional[float] = ..., cost: _Optional[float] = ..., below_threshold: bool = ...) -> None: ...

class RunStage(_message.Message):
    __slots__ = ("name", "number", "phase", "status", "detail", "failure_count", "duration_ms", "usage")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    PHASE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    FAILURE_COUNT_FIELD_NUMBER: _ClassVar[int]
    DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    USAGE_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: str
    phase: str
    status: StepStatus
    detail: str
    failure_count: int
    duration_ms: int
    usage: RunUsage
    def __init__(self, name: _Optional[str] = ..., number: _Optional[str] = ..., phase: _Optional[str] = ..., status: _Optional[_Union[StepStatus, str]] = ..., detail: _Optional[str] = ..., failure_count: _Optional[int] = ..., duration_ms: _Optional[int] = ..., usage: _Optional[_Union[RunUsage, _Mapping]] = ...) -> None: ...

class RunStep(_message.Message):
    __slots__ = ("key", "app_id", "status", "depends_on", "planned", "output", "output_cut", "failure", "attempt_count", "duration_ms", "usage", "approval_id", "scores", "prompt", "citations", "start_time", "end_time")
    KEY_FIELD_NUMBER: _ClassVar[int]
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    DEPENDS_ON_FIELD_NUMBER: _ClassVar[int]
    PLANNED_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_CUT_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_COUNT_FIELD_NUMBER: _ClassVar[int]
    DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    USAGE_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_ID_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    CITATIONS_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    key: str
    app_id: str
    status: StepStatus
    depends_on: _containers.RepeatedScalarFieldContainer[str]
    planned: bool
    output: str
    output_cut: bool
    failure: Failure
    attempt_count: int
    duration_ms: int
    usage: RunUsage
    approval_id: str
    scores: _containers.RepeatedCompositeFieldContainer[AppScore]
    prompt: str
    citations: _containers.RepeatedCompositeFieldContainer[_conversation_pb2.Citation]
    start_time: _timestamp_pb2.Timestamp
    end_time: _timestamp_pb2.Timestamp
    def __init__(self, key: _Optional[str] = ..., app_id: _Optional[str] = ..., status: _Optional[_Union[StepStatus, str]] = ..., depends_on: _Optional[_Iterable[str]] = ..., planned: bool = ..., output: _Optional[str] = ..., output_cut: bool = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., attempt_count: _Optional[int] = ..., duration_ms: _Optional[int] = ..., usage: _Optional[_Union[RunUsage, _Mapping]] = ..., approval_id: _Optional[str] = ..., scores: _Optional[_Iterable[_Union[AppScore, _Mapping]]] = ..., prompt: _Optional[str] = ..., citations: _Optional[_Iterable[_Union[_conversation_pb2.Citation, _Mapping]]] = ..., start_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class AppScore(_message.Message):
    __slots__ = ("app_id", "score", "skill", "results", "load", "cost")
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    SKILL_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    app_id: str
    score: float
    skill: float
    results: float
    load: float
    cost: float
    def __init__(self, app_id: _Optional[str] = ..., score: _Optional[float] = ..., skill: _Optional[float] = ..., results: _Optional[float] = ..., load: _Optional[float] = ..., cost: _Optional[float] = ...) -> None: ...

class StepApproval(_message.Message):
    __slots__ = ("id", "run_id", "run_name", "step_key", "user_id", "prompt", "pid", "tool", "arguments_json", "decision", "create_time", "expire_time", "app_id", "resource_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    RUN_ID_FIELD_NUMBER: _ClassVar[int]
    RUN_NAME_FIELD_NUMBER: _ClassVar[int]
    STEP_KEY_FIELD_NUMBER: _ClassVar[int]
    USER_ID_FIELD_NUMBER: _ClassVar[int]
    PROMPT_FIELD_NUMBER: _ClassVar[int]
    PID_FIELD_NUMBER: _ClassVar[int]
    TOOL_FIELD_NUMBER: _ClassVar[int]
    ARGUMENTS_JSON_FIELD_NUMBER: _ClassVar[int]
    DECISION_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_TIME_FIELD_NUMBER: _ClassVar[int]
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    run_id: str
    run_name: str
    step_key: str
    user_id: str
    prompt: str
    pid: str
    tool: str
    arguments_json: str
    decision: _conversation_pb2.Decision
    create_time: _timestamp_pb2.Timestamp
    expire_time: _timestamp_pb2.Timestamp
    app_id: str
    resource_id: str
    def __init__(self, id: _Optional[str] = ..., run_id: _Optional[str] = ..., run_name: _Optional[str] = ..., step_key: _Optional[str] = ..., user_id: _Optional[str] = ..., prompt: _Optional[str] = ..., pid: _Optional[str] = ..., tool: _Optional[str] = ..., arguments_json: _Optional[str] = ..., decision: _Optional[_Union[_conversation_pb2.Decision, str]] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., expire_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., app_id: _Optional[str] = ..., resource_id: _Optional[str] = ...) -> None: ...

class StartRunRequest(_message.Message):
    __slots__ = ("goal", "recipe_id", "steps", "inputs", "app_ids", "model_config_id", "settings", "options", "spend_limit_usd", "name", "declared_inputs")
    GOAL_FIELD_NUMBER: _ClassVar[int]
    RECIPE_ID_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    APP_IDS_FIELD_NUMBER: _ClassVar[int]
    MODEL_CONFIG_ID_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DECLARED_INPUTS_FIELD_NUMBER: _ClassVar[int]
    goal: str
    recipe_id: str
    steps: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Step]
    inputs: _struct_pb2.Struct
    app_ids: _containers.RepeatedScalarFieldContainer[str]
    model_config_id: str
    settings: _definition_pb2.ExecutionSettings
    options: RunOptions
    spend_limit_usd: str
    name: str
    declared_inputs: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Input]
    def __init__(self, goal: _Optional[str] = ..., recipe_id: _Optional[str] = ..., steps: _Optional[_Iterable[_Union[_definition_pb2.Step, _Mapping]]] = ..., inputs: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., app_ids: _Optional[_Iterable[str]] = ..., model_config_id: _Optional[str] = ..., settings: _Optional[_Union[_definition_pb2.ExecutionSettings, _Mapping]] = ..., options: _Optional[_Union[RunOptions, _Mapping]] = ..., spend_limit_usd: _Optional[str] = ..., name: _Optional[str] = ..., declared_inputs: _Optional[_Iterable[_Union[_definition_pb2.Input, _Mapping]]] = ...) -> None: ...

class StartRunResponse(_message.Message):
    __slots__ = ("run",)
    RUN_FIELD_NUMBER: _ClassVar[int]
    run: Run
    def __init__(self, run: _Optional[_Union[Run, _Mapping]] = ...) -> None: ...

class GetRunRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetRunResponse(_message.Message):
    __slots__ = ("run",)
    RUN_FIELD_NUMBER: _ClassVar[int]
    run: Run
    def __init__(self, run: _Optional[_Union[Run, _Mapping]] = ...) -> None: ...

class GetRunStepRequest(_message.Message):
    __slots__ = ("id", "step_key")
    ID_FIELD_NUMBER: _ClassVar[int]
    STEP_KEY_FIELD_NUMBER: _ClassVar[int]
    id: str
    step_key: str
    def __init__(self, id: _Optional[str] = ..., step_key: _Optional[str] = ...) -> None: ...

class GetRunStepResponse(_message.Message):
    __slots__ = ("step",)
    STEP_FIELD_NUMBER: _ClassVar[int]
    step: RunStep
    def __init__(self, step: _Optional[_Union[RunStep, _Mapping]] = ...) -> None: ...

class ListRunsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "recipe_id", "status", "everyone")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RECIPE_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    EVERYONE_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    recipe_id: str
    status: RunStatus
    everyone: bool
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., recipe_id: _Optional[str] = ..., status: _Optional[_Union[RunStatus, str]] = ..., everyone: bool = ...) -> None: ...

class ListRunsResponse(_message.Message):
    __slots__ = ("runs", "next_page_token")
    RUNS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    runs: _containers.RepeatedCompositeFieldContainer[Run]
    next_page_token: str
    def __init__(self, runs: _Optional[_Iterable[_Union[Run, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class WatchRunRequest(_message.Message):
    __slots__ = ("id", "after_position")
    ID_FIELD_NUMBER: _ClassVar[int]
    AFTER_POSITION_FIELD_NUMBER: _ClassVar[int]
    id: str
    after_position: int
    def __init__(self, id: _Optional[str] = ..., after_position: _Optional[int] = ...) -> None: ...

class WatchRunResponse(_message.Message):
    __slots__ = ("event", "run")
    EVENT_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    event: _event_pb2.RunEvent
    run: Run
    def __init__(self, event: _Optional[_Union[_event_pb2.RunEvent, _Mapping]] = ..., run: _Optional[_Union[Run, _Mapping]] = ...) -> None: ...

class CancelRunRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class CancelRunResponse(_message.Message):
    __slots__ = ("run",)
    RUN_FIELD_NUMBER: _ClassVar[int]
    run: Run
    def __init__(self, run: _Optional[_Union[Run, _Mapping]] = ...) -> None: ...

class ResumeRunRequest(_message.Message):
    __slots__ = ("id", "spend_limit_usd")
    ID_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    id: str
    spend_limit_usd: str
    def __init__(self, id: _Optional[str] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class ResumeRunResponse(_message.Message):
    __slots__ = ("run",)
    RUN_FIELD_NUMBER: _ClassVar[int]
    run: Run
    def __init__(self, run: _Optional[_Union[Run, _Mapping]] = ...) -> None: ...

class DeleteRunRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteRunResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListStepApprovalsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "run_id")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RUN_ID_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    run_id: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., run_id: _Optional[str] = ...) -> None: ...

class ListStepApprovalsResponse(_message.Message):
    __slots__ = ("approvals", "next_page_token")
    APPROVALS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    approvals: _containers.RepeatedCompositeFieldContainer[StepApproval]
    next_page_token: str
    def __init__(self, approvals: _Optional[_Iterable[_Union[StepApproval, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DecideStepApprovalRequest(_message.Message):
    __slots__ = ("id", "decision")
    ID_FIELD_NUMBER: _ClassVar[int]
    DECISION_FIELD_NUMBER: _ClassVar[int]
    id: str
    decision: _conversation_pb2.Decision
    def __init__(self, id: _Optional[str] = ..., decision: _Optional[_Union[_conversation_pb2.Decision, str]] = ...) -> None: ...

class DecideStepApprovalResponse(_message.Message):
    __slots__ = ("approval",)
    APPROVAL_FIELD_NUMBER: _ClassVar[int]
    approval: StepApproval
    def __init__(self, approval: _Optional[_Union[StepApproval, _Mapping]] = ...) -> None: ...
