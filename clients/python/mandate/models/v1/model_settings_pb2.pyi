from mandate.api.v1 import options_pb2 as _options_pb2
from mandate.models.v1 import price_pb2 as _price_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class SettingLevel(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SETTING_LEVEL_UNSPECIFIED: _ClassVar[SettingLevel]
    SETTING_LEVEL_DEFAULT: _ClassVar[SettingLevel]
    SETTING_LEVEL_GLOBAL: _ClassVar[SettingLevel]
    SETTING_LEVEL_ORGANIZATION: _ClassVar[SettingLevel]
    SETTING_LEVEL_APP: _ClassVar[SettingLevel]
    SETTING_LEVEL_NODE: _ClassVar[SettingLevel]
    SETTING_LEVEL_REQUEST: _ClassVar[SettingLevel]

class KeyLevel(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    KEY_LEVEL_UNSPECIFIED: _ClassVar[KeyLevel]
    KEY_LEVEL_CONFIG: _ClassVar[KeyLevel]
    KEY_LEVEL_APP: _ClassVar[KeyLevel]
    KEY_LEVEL_ORGANIZATION_PROVIDER: _ClassVar[KeyLevel]
    KEY_LEVEL_ORGANIZATION: _ClassVar[KeyLevel]
    KEY_LEVEL_NAMED: _ClassVar[KeyLevel]
    KEY_LEVEL_ENVIRONMENT_NAME: _ClassVar[KeyLevel]
    KEY_LEVEL_PROVIDER_NAME: _ClassVar[KeyLevel]
    KEY_LEVEL_TYPE: _ClassVar[KeyLevel]
    KEY_LEVEL_DEVELOPMENT: _ClassVar[KeyLevel]
    KEY_LEVEL_VARIABLE: _ClassVar[KeyLevel]
SETTING_LEVEL_UNSPECIFIED: SettingLevel
SETTING_LEVEL_DEFAULT: SettingLevel
SETTING_LEVEL_GLOBAL: SettingLevel
SETTING_LEVEL_ORGANIZATION: SettingLevel
SETTING_LEVEL_APP: SettingLevel
SETTING_LEVEL_NODE: SettingLevel
SETTING_LEVEL_REQUEST: SettingLevel
KEY_LEVEL_UNSPECIFIED: KeyLevel
KEY_LEVEL_CONFIG: KeyLevel
KEY_LEVEL_APP: KeyLevel
KEY_LEVEL_ORGANIZATION_PROVIDER: KeyLevel
KEY_LEVEL_ORGANIZATION: KeyLevel
KEY_LEVEL_NAMED: KeyLevel
KEY_LEVEL_ENVIRONMENT_NAME: KeyLevel
KEY_LEVEL_PROVIDER_NAME: KeyLevel
KEY_LEVEL_TYPE: KeyLevel
KEY_LEVEL_DEVELOPMENT: KeyLevel
KEY_LEVEL_VARIABLE: KeyLevel

class ModelSettings(_message.Message):
    __slots__ = ("model", "fallback_model", "temperature", "max_output_tokens", "credential_name")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_MODEL_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_FIELD_NUMBER: _ClassVar[int]
    MAX_OUTPUT_TOKENS_FIELD_NUMBER: _ClassVar[int]
    CREDENTIAL_NAME_FIELD_NUMBER: _ClassVar[int]
    model: str
    fallback_model: str
    temperature: float
    max_output_tokens: int
    credential_name: str
    def __init__(self, model: _Optional[str] = ..., fallback_model: _Optional[str] = ..., temperature: _Optional[float] = ..., max_output_tokens: _Optional[int] = ..., credential_name: _Optional[str] = ...) -> None: ...

class PurposeSettings(_message.Message):
    __slots__ = ("purpose", "settings")
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    purpose: str
    settings: ModelSettings
    def __init__(self, purpose: _Optional[str] = ..., settings: _Optional[_Union[ModelSettings, _Mapping]] = ..., **kwargs) -> None: ...

class ProviderSettings(_message.Message):
    __slots__ = ("provider", "credential_id", "fallback_model")
    PROVIDER_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    CREDENTIAL_ID_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_MODEL_FIELD_NUMBER: _ClassVar[int]
    provider: str
    credential_id: str
    fallback_model: str
    def __init__(self, provider: _Optional[str] = ..., credential_id: _Optional[str] = ..., fallback_model: _Optional[str] = ..., **kwargs) -> None: ...

class SetModelSettingsRequest(_message.Message):
    __slots__ = ("purpose", "settings")
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    purpose: str
    settings: ModelSettings
    def __init__(self, purpose: _Optional[str] = ..., settings: _Optional[_Union[ModelSettings, _Mapping]] = ..., **kwargs) -> None: ...

class SetModelSettingsResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class SetProviderSettingsRequest(_message.Message):
    __slots__ = ("provider", "credential_id", "fallback_model")
    PROVIDER_FIELD_NUMBER: _ClassVar[int]
    CREDENTIAL_ID_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_MODEL_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    provider: str
    credential_id: str
    fallback_model: str
    def __init__(self, provider: _Optional[str] = ..., credential_id: _Optional[str] = ..., fallback_model: _Optional[str] = ..., **kwargs) -> None: ...

class SetProviderSettingsResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListModelSettingsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ListModelSettingsResponse(_message.Message):
    __slots__ = ("purposes", "providers", "operator_keys_allowed")
    PURPOSES_FIELD_NUMBER: _ClassVar[int]
    PROVIDERS_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_KEYS_ALLOWED_FIELD_NUMBER: _ClassVar[int]
    purposes: _containers.RepeatedCompositeFieldContainer[PurposeSettings]
    providers: _containers.RepeatedCompositeFieldContainer[ProviderSettings]
    operator_keys_allowed: bool
    def __init__(self, purposes: _Optional[_Iterable[_Union[PurposeSettings, _Mapping]]] = ..., providers: _Optional[_Iterable[_Union[ProviderSettings, _Mapping]]] = ..., operator_keys_allowed: bool = ...) -> None: ...

class AllowOperatorKeysRequest(_message.Message):
    __slots__ = ("allowed",)
    ALLOWED_FIELD_NUMBER: _ClassVar[int]
    allowed: bool
    def __init__(self, allowed: bool = ...) -> None: ...

class AllowOperatorKeysResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ResolveModelRequest(_message.Message):
    __slots__ = ("model", "purpose", "app_settings", "node_settings", "app_credential_id")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    APP_SETTINGS_FIELD_NUMBER: _ClassVar[int]
    NODE_SETTINGS_FIELD_NUMBER: _ClassVar[int]
    APP_CREDENTIAL_ID_FIELD_NUMBER: _ClassVar[int]
    model: str
    purpose: str
    app_settings: ModelSettings
    node_settings: ModelSettings
    app_credential_id: str
    def __init__(self, model: _Optional[str] = ..., purpose: _Optional[str] = ..., app_settings: _Optional[_Union[ModelSettings, _Mapping]] = ..., node_settings: _Optional[_Union[ModelSettings, _Mapping]] = ..., app_credential_id: _Optional[str] = ...) -> None: ...

class ResolveModelResponse(_message.Message):
    __slots__ = ("provider", "model", "model_config_id", "model_level", "settings", "fallback_model", "key_level", "credential_id", "own_key", "rates")
    PROVIDER_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    MODEL_CONFIG_ID_FIELD_NUMBER: _ClassVar[int]
    MODEL_LEVEL_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_MODEL_FIELD_NUMBER: _ClassVar[int]
    KEY_LEVEL_FIELD_NUMBER: _ClassVar[int]
    CREDENTIAL_ID_FIELD_NUMBER: _ClassVar[int]
    OWN_KEY_FIELD_NUMBER: _ClassVar[int]
    RATES_FIELD_NUMBER: _ClassVar[int]
    provider: str
    model: str
    model_config_id: str
    model_level: SettingLevel
    settings: ModelSettings
    fallback_model: str
    key_level: KeyLevel
    credential_id: str
    own_key: bool
    rates: _price_pb2.Rates
    def __init__(self, provider: _Optional[str] = ..., model: _Optional[str] = ..., model_config_id: _Optional[str] = ..., model_level: _Optional[_Union[SettingLevel, str]] = ..., settings: _Optional[_Union[ModelSettings, _Mapping]] = ..., fallback_model: _Optional[str] = ..., key_level: _Optional[_Union[KeyLevel, str]] = ..., credential_id: _Optional[str] = ..., own_key: bool = ..., rates: _Optional[_Union[_price_pb2.Rates, _Mapping]] = ...) -> None: ...
