import datetime

from google.protobuf import field_mask_pb2 as _field_mask_pb2
from google.protobuf import struct_pb2 as _struct_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from mandate.workflows.v1 import definition_pb2 as _definition_pb2
from mandate.workflows.v1 import run_pb2 as _run_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class PatternKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    PATTERN_KIND_UNSPECIFIED: _ClassVar[PatternKind]
    PATTERN_KIND_SUCCESS: _ClassVar[PatternKind]
    PATTERN_KIND_FAILURE: _ClassVar[PatternKind]
    PATTERN_KIND_SLOWNESS: _ClassVar[PatternKind]
PATTERN_KIND_UNSPECIFIED: PatternKind
PATTERN_KIND_SUCCESS: PatternKind
PATTERN_KIND_FAILURE: PatternKind
PATTERN_KIND_SLOWNESS: PatternKind

class Recipe(_message.Message):
    __slots__ = ("id", "name", "description", "inputs", "steps", "settings", "schedule", "version", "next_run_time", "schedule_user_id", "schedule_problem", "create_time", "update_time")
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    NEXT_RUN_TIME_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_USER_ID_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_PROBLEM_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    UPDATE_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    name: str
    description: str
    inputs: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Input]
    steps: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Step]
    settings: _definition_pb2.ExecutionSettings
    schedule: Schedule
    version: int
    next_run_time: _timestamp_pb2.Timestamp
    schedule_user_id: str
    schedule_problem: str
    create_time: _timestamp_pb2.Timestamp
    update_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., description: _Optional[str] = ..., inputs: _Optional[_Iterable[_Union[_definition_pb2.Input, _Mapping]]] = ..., steps: _Optional[_Iterable[_Union[_definition_pb2.Step, _Mapping]]] = ..., settings: _Optional[_Union[_definition_pb2.ExecutionSettings, _Mapping]] = ..., schedule: _Optional[_Union[Schedule, _Mapping]] = ..., version: _Optional[int] = ..., next_run_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., schedule_user_id: _Optional[str] = ..., schedule_problem: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., update_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class Schedule(_message.Message):
    __slots__ = ("cron", "time_zone", "inputs", "spend_limit_usd")
    CRON_FIELD_NUMBER: _ClassVar[int]
    TIME_ZONE_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    cron: str
    time_zone: str
    inputs: _struct_pb2.Struct
    spend_limit_usd: str
    def __init__(self, cron: _Optional[str] = ..., time_zone: _Optional[str] = ..., inputs: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class Pattern(_message.Message):
    __slots__ = ("kind", "step_key", "cause", "run_count", "run_ids", "mean_duration_ms", "max_duration_ms")
    KIND_FIELD_NUMBER: _ClassVar[int]
    STEP_KEY_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    RUN_COUNT_FIELD_NUMBER: _ClassVar[int]
    RUN_IDS_FIELD_NUMBER: _ClassVar[int]
    MEAN_DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    MAX_DURATION_MS_FIELD_NUMBER: _ClassVar[int]
    kind: PatternKind
    step_key: str
    cause: str
    run_count: int
    run_ids: _containers.RepeatedScalarFieldContainer[str]
    mean_duration_ms: int
    max_duration_ms: int
    def __init__(self, kind: _Optional[_Union[PatternKind, str]] = ..., step_key: _Optional[str] = ..., cause: _Optional[str] = ..., run_count: _Optional[int] = ..., run_ids: _Optional[_Iterable[str]] = ..., mean_duration_ms: _Optional[int] = ..., max_duration_ms: _Optional[int] = ...) -> None: ...

class Suggestion(_message.Message):
    __slots__ = ("text", "evidence")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    text: str
    evidence: Pattern
    def __init__(self, text: _Optional[str] = ..., evidence: _Optional[_Union[Pattern, _Mapping]] = ...) -> None: ...

class CreateRecipeRequest(_message.Message):
    __slots__ = ("name", "steps", "description", "inputs", "settings", "schedule")
    NAME_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    name: str
    steps: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Step]
    description: str
    inputs: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Input]
    settings: _definition_pb2.ExecutionSettings
    schedule: Schedule
    def __init__(self, name: _Optional[str] = ..., steps: _Optional[_Iterable[_Union[_definition_pb2.Step, _Mapping]]] = ..., description: _Optional[str] = ..., inputs: _Optional[_Iterable[_Union[_definition_pb2.Input, _Mapping]]] = ..., settings: _Optional[_Union[_definition_pb2.ExecutionSettings, _Mapping]] = ..., schedule: _Optional[_Union[Schedule, _Mapping]] = ...) -> None: ...

class CreateRecipeResponse(_message.Message):
    __slots__ = ("recipe",)
    RECIPE_FIELD_NUMBER: _ClassVar[int]
    recipe: Recipe
    def __init__(self, recipe: _Optional[_Union[Recipe, _Mapping]] = ...) -> None: ...

class GetRecipeRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetRecipeResponse(_message.Message):
    __slots__ = ("recipe",)
    RECIPE_FIELD_NUMBER: _ClassVar[int]
    recipe: Recipe
    def __init__(self, recipe: _Optional[_Union[Recipe, _Mapping]] = ...) -> None: ...

class ListRecipesRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListRecipesResponse(_message.Message):
    __slots__ = ("recipes", "next_page_token")
    RECIPES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    recipes: _containers.RepeatedCompositeFieldContainer[Recipe]
    next_page_token: str
    def __init__(self, recipes: _Optional[_Iterable[_Union[Recipe, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class UpdateRecipeRequest(_message.Message):
    __slots__ = ("id", "update_mask", "name", "description", "inputs", "steps", "settings", "schedule")
    ID_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    id: str
    update_mask: _field_mask_pb2.FieldMask
    name: str
    description: str
    inputs: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Input]
    steps: _containers.RepeatedCompositeFieldContainer[_definition_pb2.Step]
    settings: _definition_pb2.ExecutionSettings
    schedule: Schedule
    def __init__(self, id: _Optional[str] = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ..., name: _Optional[str] = ..., description: _Optional[str] = ..., inputs: _Optional[_Iterable[_Union[_definition_pb2.Input, _Mapping]]] = ..., steps: _Optional[_Iterable[_Union[_definition_pb2.Step, _Mapping]]] = ..., settings: _Optional[_Union[_definition_pb2.ExecutionSettings, _Mapping]] = ..., schedule: _Optional[_Union[Schedule, _Mapping]] = ...) -> None: ...

class UpdateRecipeResponse(_message.Message):
    __slots__ = ("recipe",)
    RECIPE_FIELD_NUMBER: _ClassVar[int]
    recipe: Recipe
    def __init__(self, recipe: _Optional[_Union[Recipe, _Mapping]] = ...) -> None: ...

class DeleteRecipeRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteRecipeResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class RunRecipeRequest(_message.Message):
    __slots__ = ("id", "inputs", "options", "spend_limit_usd")
    ID_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    id: str
    inputs: _struct_pb2.Struct
    options: _run_pb2.RunOptions
    spend_limit_usd: str
    def __init__(self, id: _Optional[str] = ..., inputs: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., options: _Optional[_Union[_run_pb2.RunOptions, _Mapping]] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class RunRecipeResponse(_message.Message):
    __slots__ = ("run",)
    RUN_FIELD_NUMBER: _ClassVar[int]
    run: _run_pb2.Run
    def __init__(self, run: _Optional[_Union[_run_pb2.Run, _Mapping]] = ...) -> None: ...

class GetRecipeInsightsRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetRecipeInsightsResponse(_message.Message):
    __slots__ = ("run_count", "patterns", "suggestions")
    RUN_COUNT_FIELD_NUMBER: _ClassVar[int]
    PATTERNS_FIELD_NUMBER: _ClassVar[int]
    SUGGESTIONS_FIELD_NUMBER: _ClassVar[int]
    run_count: int
    patterns: _containers.RepeatedCompositeFieldContainer[Pattern]
    suggestions: _containers.RepeatedCompositeFieldContainer[Suggestion]
    def __init__(self, run_count: _Optional[int] = ..., patterns: _Optional[_Iterable[_Union[Pattern, _Mapping]]] = ..., suggestions: _Optional[_Iterable[_Union[Suggestion, _Mapping]]] = ...) -> None: ...
