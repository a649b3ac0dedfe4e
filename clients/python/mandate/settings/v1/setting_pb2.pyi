from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Origin(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ORIGIN_UNSPECIFIED: _ClassVar[Origin]
    ORIGIN_CONFIG: _ClassVar[Origin]
    ORIGIN_GLOBAL: _ClassVar[Origin]
    ORIGIN_ORGANIZATION: _ClassVar[Origin]

class View(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    VIEW_UNSPECIFIED: _ClassVar[View]
    VIEW_ACTIVE: _ClassVar[View]
    VIEW_DATABASE: _ClassVar[View]
    VIEW_CONFIG: _ClassVar[View]
ORIGIN_UNSPECIFIED: Origin
ORIGIN_CONFIG: Origin
ORIGIN_GLOBAL: Origin
ORIGIN_ORGANIZATION: Origin
VIEW_UNSPECIFIED: View
VIEW_ACTIVE: View
VIEW_DATABASE: View
VIEW_CONFIG: View

class Setting(_message.Message):
    __slots__ = ("name", "value", "origin", "description", "global_only")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_ONLY_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    origin: Origin
    description: str
    global_only: bool
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ..., origin: _Optional[_Union[Origin, str]] = ..., description: _Optional[str] = ..., global_only: bool = ...) -> None: ...

class WebUiProperty(_message.Message):
    __slots__ = ("name", "value", "origin")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    origin: Origin
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ..., origin: _Optional[_Union[Origin, str]] = ...) -> None: ...

class ListSettingsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListSettingsResponse(_message.Message):
    __slots__ = ("settings",)
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    settings: _containers.RepeatedCompositeFieldContainer[Setting]
    def __init__(self, settings: _Optional[_Iterable[_Union[Setting, _Mapping]]] = ...) -> None: ...

class SetSettingRequest(_message.Message):
    __slots__ = ("name", "value")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ..., **kwargs) -> None: ...

class SetSettingResponse(_message.Message):
    __slots__ = ("setting",)
    SETTING_FIELD_NUMBER: _ClassVar[int]
    setting: Setting
    def __init__(self, setting: _Optional[_Union[Setting, _Mapping]] = ...) -> None: ...

class ResetSettingRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ..., **kwargs) -> None: ...

class ResetSettingResponse(_message.Message):
    __slots__ = ("setting",)
    SETTING_FIELD_NUMBER: _ClassVar[int]
    setting: Setting
    def __init__(self, setting: _Optional[_Union[Setting, _Mapping]] = ...) -> None: ...

class ListWebUiPropertiesRequest(_message.Message):
    __slots__ = ("view", "organization_id")
    VIEW_FIELD_NUMBER: _ClassVar[int]
    ORGANIZATION_ID_FIELD_NUMBER: _ClassVar[int]
    view: View
    organization_id: str
    def __init__(self, view: _Optional[_Union[View, str]] = ..., organization_id: _Optional[str] = ...) -> None: ...

class ListWebUiPropertiesResponse(_message.Message):
    __slots__ = ("properties",)
    PROPERTIES_FIELD_NUMBER: _ClassVar[int]
    properties: _containers.RepeatedCompositeFieldContainer[WebUiProperty]
    def __init__(self, properties: _Optional[_Iterable[_Union[WebUiProperty, _Mapping]]] = ...) -> None: ...

class GetWebUiPropertyRequest(_message.Message):
    __slots__ = ("name", "active", "organization_id")
    NAME_FIELD_NUMBER: _ClassVar[int]
    ACTIVE_FIELD_NUMBER: _ClassVar[int]
    ORGANIZATION_ID_FIELD_NUMBER: _ClassVar[int]
    name: str
    active: bool
    organization_id: str
    def __init__(self, name: _Optional[str] = ..., active: bool = ..., organization_id: _Optional[str] = ...) -> None: ...

class GetWebUiPropertyResponse(_message.Message):
    __slots__ = ("property",)
    PROPERTY_FIELD_NUMBER: _ClassVar[int]
    property: WebUiProperty
    def __init__(self, property: _Optional[_Union[WebUiProperty, _Mapping]] = ...) -> None: ...

class SetWebUiPropertyRequest(_message.Message):
    __slots__ = ("name", "value")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ..., **kwargs) -> None: ...

class SetWebUiPropertyResponse(_message.Message):
    __slots__ = ("property",)
    PROPERTY_FIELD_NUMBER: _ClassVar[int]
    property: WebUiProperty
    def __init__(self, property: _Optional[_Union[WebUiProperty, _Mapping]] = ...) -> None: ...

class DeleteWebUiPropertyRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ..., **kwargs) -> None: ...

class DeleteWebUiPropertyResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
