from google.protobuf import field_mask_pb2 as _field_mask_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class FieldKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FIELD_KIND_UNSPECIFIED: _ClassVar[FieldKind]
    FIELD_KIND_TEXT: _ClassVar[FieldKind]
    FIELD_KIND_SECRET: _ClassVar[FieldKind]
    FIELD_KIND_NUMBER: _ClassVar[FieldKind]
    FIELD_KIND_BOOLEAN: _ClassVar[FieldKind]
    FIELD_KIND_OPTION: _ClassVar[FieldKind]
    FIELD_KIND_URL: _ClassVar[FieldKind]
FIELD_KIND_UNSPECIFIED: FieldKind
FIELD_KIND_TEXT: FieldKind
FIELD_KIND_SECRET: FieldKind
FIELD_KIND_NUMBER: FieldKind
FIELD_KIND_BOOLEAN: FieldKind
FIELD_KIND_OPTION: FieldKind
FIELD_KIND_URL: FieldKind

class CredentialType(_message.Message):
    __slots__ = ("id", "name", "display_name", "category", "description", "icon", "fields", "test", "built_in", "disabled")
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DISPLAY_NAME_FIELD_NUMBER: _ClassVar[int]
    CATEGORY_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ICON_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    TEST_FIELD_NUMBER: _ClassVar[int]
    BUILT_IN_FIELD_NUMBER: _ClassVar[int]
    DISABLED_FIELD_NUMBER: _ClassVar[int]
    id: str
    name: str
    display_name: str
    category: str
    description: str
    icon: str
    fields: _containers.RepeatedCompositeFieldContainer[CredentialField]
    test: HttpTest
    built_in: bool
    disabled: bool
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., display_name: _Optional[str] = ..., category: _Optional[str] = ..., description: _Optional[str] = ..., icon: _Optional[str] = ..., fields: _Optional[_Iterable[_Union[CredentialField, _Mapping]]] = ..., test: _Optional[_Union[HttpTest, _Mapping]] = ..., built_in: bool = ..., disabled: bool = ...) -> None: ...

class CredentialField(_message.Message):
    __slots__ = ("name", "label", "kind", "required", "options", "default_value", "address", "hidden")
    NAME_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    REQUIRED_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HIDDEN_FIELD_NUMBER: _ClassVar[int]
    name: str
    label: str
    kind: FieldKind
    required: bool
    options: _containers.RepeatedScalarFieldContainer[str]
    default_value: str
    address: bool
    hidden: bool
    def __init__(self, name: _Optional[str] = ..., label: _Optional[str] = ..., kind: _Optional[_Union[FieldKind, str]] = ..., required: bool = ..., options: _Optional[_Iterable[str]] = ..., default_value: _Optional[str] = ..., address: bool = ..., hidden: bool = ...) -> None: ...

class HttpTest(_message.Message):
    __slots__ = ("url", "headers")
    URL_FIELD_NUMBER: _ClassVar[int]
    HEADERS_FIELD_NUMBER: _ClassVar[int]
    url: str
    headers: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, url: _Optional[str] = ..., headers: _Optional[_Iterable[str]] = ...) -> None: ...

class CreateCredentialTypeRequest(_message.Message):
    __slots__ = ("name", "display_name", "category", "description", "icon", "fields", "test")
    NAME_FIELD_NUMBER: _ClassVar[int]
    DISPLAY_NAME_FIELD_NUMBER: _ClassVar[int]
    CATEGORY_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ICON_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    TEST_FIELD_NUMBER: _ClassVar[int]
    name: str
    display_name: str
    category: str
    description: str
    icon: str
    fields: _containers.RepeatedCompositeFieldContainer[CredentialField]
    test: HttpTest
    def __init__(self, name: _Optional[str] = ..., display_name: _Optional[str] = ..., category: _Optional[str] = ..., description: _Optional[str] = ..., icon: _Optional[str] = ..., fields: _Optional[_Iterable[_Union[CredentialField, _Mapping]]] = ..., test: _Optional[_Union[HttpTest, _Mapping]] = ...) -> None: ...

class CreateCredentialTypeResponse(_message.Message):
    __slots__ = ("credential_type",)
    CREDENTIAL_TYPE_FIELD_NUMBER: _ClassVar[int]
    credential_type: CredentialType
    def __init__(self, credential_type: _Optional[_Union[CredentialType, _Mapping]] = ...) -> None: ...

class GetCredentialTypeRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class GetCredentialTypeResponse(_message.Message):
    __slots__ = ("credential_type",)
    CREDENTIAL_TYPE_FIELD_NUMBER: _ClassVar[int]
    credential_type: CredentialType
    def __init__(self, credential_type: _Optional[_Union[CredentialType, _Mapping]] = ...) -> None: ...

class ListCredentialTypesRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListCredentialTypesResponse(_message.Message):
    __slots__ = ("credential_types",)
    CREDENTIAL_TYPES_FIELD_NUMBER: _ClassVar[int]
    credential_types: _containers.RepeatedCompositeFieldContainer[CredentialType]
    def __init__(self, credential_types: _Optional[_Iterable[_Union[CredentialType, _Mapping]]] = ...) -> None: ...

class UpdateCredentialTypeRequest(_message.Message):
    __slots__ = ("id", "display_name", "category", "description", "icon", "disabled", "update_mask")
    ID_FIELD_NUMBER: _ClassVar[int]
    DISPLAY_NAME_FIELD_NUMBER: _ClassVar[int]
    CATEGORY_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ICON_FIELD_NUMBER: _ClassVar[int]
    DISABLED_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    id: str
    display_name: str
    category: str
    description: str
    icon: str
    disabled: bool
    update_mask: _field_mask_pb2.FieldMask
    def __init__(self, id: _Optional[str] = ..., display_name: _Optional[str] = ..., category: _Optional[str] = ..., description: _Optional[str] = ..., icon: _Optional[str] = ..., disabled: bool = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ...) -> None: ...

class UpdateCredentialTypeResponse(_message.Message):
    __slots__ = ("credential_type",)
    CREDENTIAL_TYPE_FIELD_NUMBER: _ClassVar[int]
    credential_type: CredentialType
    def __init__(self, credential_type: _Optional[_Union[CredentialType, _Mapping]] = ...) -> None: ...

class DeleteCredentialTypeRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteCredentialTypeResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
