from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ModelAlias(_message.Message):
    __slots__ = ("name", "model")
    NAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    name: str
    model: str
    def __init__(self, name: _Optional[str] = ..., model: _Optional[str] = ...) -> None: ...

class ModelLimit(_message.Message):
    __slots__ = ("id", "api_key_id", "group_id", "models")
    ID_FIELD_NUMBER: _ClassVar[int]
    API_KEY_ID_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    id: str
    api_key_id: str
    group_id: str
    models: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., api_key_id: _Optional[str] = ..., group_id: _Optional[str] = ..., models: _Optional[_Iterable[str]] = ...) -> None: ...

class SetModelAliasRequest(_message.Message):
    __slots__ = ("name", "model")
    NAME_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    name: str
    model: str
    def __init__(self, name: _Optional[str] = ..., model: _Optional[str] = ...) -> None: ...

class SetModelAliasResponse(_message.Message):
    __slots__ = ("model_alias",)
    MODEL_ALIAS_FIELD_NUMBER: _ClassVar[int]
    model_alias: ModelAlias
    def __init__(self, model_alias: _Optional[_Union[ModelAlias, _Mapping]] = ...) -> None: ...

class ListModelAliasesRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListModelAliasesResponse(_message.Message):
    __slots__ = ("model_aliases",)
    MODEL_ALIASES_FIELD_NUMBER: _ClassVar[int]
    model_aliases: _containers.RepeatedCompositeFieldContainer[ModelAlias]
    def __init__(self, model_aliases: _Optional[_Iterable[_Union[ModelAlias, _Mapping]]] = ...) -> None: ...

class DeleteModelAliasRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class DeleteModelAliasResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class SetModelLimitRequest(_message.Message):
    __slots__ = ("api_key_id", "group_id", "models")
    API_KEY_ID_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    api_key_id: str
    group_id: str
    models: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, api_key_id: _Optional[str] = ..., group_id: _Optional[str] = ..., models: _Optional[_Iterable[str]] = ...) -> None: ...

class SetModelLimitResponse(_message.Message):
    __slots__ = ("model_limit",)
    MODEL_LIMIT_FIELD_NUMBER: _ClassVar[int]
    model_limit: ModelLimit
    def __init__(self, model_limit: _Optional[_Union[ModelLimit, _Mapping]] = ...) -> None: ...

class ListModelLimitsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListModelLimitsResponse(_message.Message):
    __slots__ = ("model_limits", "next_page_token")
    MODEL_LIMITS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    model_limits: _containers.RepeatedCompositeFieldContainer[ModelLimit]
    next_page_token: str
    def __init__(self, model_limits: _Optional[_Iterable[_Union[ModelLimit, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...
