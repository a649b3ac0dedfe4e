from google.protobuf import field_mask_pb2 as _field_mask_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Plan(_message.Message):
    __slots__ = ("id", "name", "max_members", "max_documents", "max_apps", "max_model_configs", "metadata_rules")
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    MAX_MEMBERS_FIELD_NUMBER: _ClassVar[int]
    MAX_DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    MAX_APPS_FIELD_NUMBER: _ClassVar[int]
    MAX_MODEL_CONFIGS_FIELD_NUMBER: _ClassVar[int]
    METADATA_RULES_FIELD_NUMBER: _ClassVar[int]
    id: str
    name: str
    max_members: int
    max_documents: int
    max_apps: int
    max_model_configs: int
    metadata_rules: bool
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., max_members: _Optional[int] = ..., max_documents: _Optional[int] = ..., max_apps: _Optional[int] = ..., max_model_configs: _Optional[int] = ..., metadata_rules: bool = ...) -> None: ...

class CreatePlanRequest(_message.Message):
    __slots__ = ("name", "max_members", "max_documents", "max_apps", "max_model_configs", "metadata_rules")
    NAME_FIELD_NUMBER: _ClassVar[int]
    MAX_MEMBERS_FIELD_NUMBER: _ClassVar[int]
    MAX_DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    MAX_APPS_FIELD_NUMBER: _ClassVar[int]
    MAX_MODEL_CONFIGS_FIELD_NUMBER: _ClassVar[int]
    METADATA_RULES_FIELD_NUMBER: _ClassVar[int]
    name: str
    max_members: int
    max_documents: int
    max_apps: int
    max_model_configs: int
    metadata_rules: bool
    def __init__(self, name: _Optional[str] = ..., max_members: _Optional[int] = ..., max_documents: _Optional[int] = ..., max_apps: _Optional[int] = ..., max_model_configs: _Optional[int] = ..., metadata_rules: bool = ...) -> None: ...

class CreatePlanResponse(_message.Message):
    __slots__ = ("plan",)
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    def __init__(self, plan: _Optional[_Union[Plan, _Mapping]] = ...) -> None: ...

class ListPlansRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListPlansResponse(_message.Message):
    __slots__ = ("plans", "next_page_token")
    PLANS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    plans: _containers.RepeatedCompositeFieldContainer[Plan]
    next_page_token: str
    def __init__(self, plans: _Optional[_Iterable[_Union[Plan, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class UpdatePlanRequest(_message.Message):
    __slots__ = ("id", "max_members", "max_documents", "max_apps", "max_model_configs", "metadata_rules", "update_mask")
    ID_FIELD_NUMBER: _ClassVar[int]
    MAX_MEMBERS_FIELD_NUMBER: _ClassVar[int]
    MAX_DOCUMENTS_FIELD_NUMBER: _ClassVar[int]
    MAX_APPS_FIELD_NUMBER: _ClassVar[int]
    MAX_MODEL_CONFIGS_FIELD_NUMBER: _ClassVar[int]
    METADATA_RULES_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    id: str
    max_members: int
    max_documents: int
    max_apps: int
    max_model_configs: int
    metadata_rules: bool
    update_mask: _field_mask_pb2.FieldMask
    def __init__(self, id: _Optional[str] = ..., max_members: _Optional[int] = ..., max_documents: _Optional[int] = ..., max_apps: _Optional[int] = ..., max_model_configs: _Optional[int] = ..., metadata_rules: bool = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ...) -> None: ...

class UpdatePlanResponse(_message.Message):
    __slots__ = ("plan",)
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: Plan
    def __init__(self, plan: _Optional[_Union[Plan, _Mapping]] = ...) -> None: ...

class DeletePlanRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeletePlanResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
