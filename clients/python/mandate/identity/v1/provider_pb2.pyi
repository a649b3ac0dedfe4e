import datetime

from google.protobuf import field_mask_pb2 as _field_mask_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class SignInMethod(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SIGN_IN_METHOD_UNSPECIFIED: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_PASSWORD: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_SINGLE_SIGN_ON: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_DIRECT_LOGIN: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_OUTSIDE_JWT: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_GATEWAY_LOGIN: _ClassVar[SignInMethod]
    SIGN_IN_METHOD_DAUTH: _ClassVar[SignInMethod]

class ProviderType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    PROVIDER_TYPE_UNSPECIFIED: _ClassVar[ProviderType]
    PROVIDER_TYPE_OIDC: _ClassVar[ProviderType]
    PROVIDER_TYPE_OAUTH2: _ClassVar[ProviderType]
    PROVIDER_TYPE_JWT_ISSUER: _ClassVar[ProviderType]
    PROVIDER_TYPE_GATEWAY_LOGIN: _ClassVar[ProviderType]
    PROVIDER_TYPE_DAUTH: _ClassVar[ProviderType]
    PROVIDER_TYPE_SAML: _ClassVar[ProviderType]
    PROVIDER_TYPE_LDAP: _ClassVar[ProviderType]
SIGN_IN_METHOD_UNSPECIFIED: SignInMethod
SIGN_IN_METHOD_PASSWORD: SignInMethod
SIGN_IN_METHOD_SINGLE_SIGN_ON: SignInMethod
SIGN_IN_METHOD_DIRECT_LOGIN: SignInMethod
SIGN_IN_METHOD_OUTSIDE_JWT: SignInMethod
SIGN_IN_METHOD_GATEWAY_LOGIN: SignInMethod
SIGN_IN_METHOD_DAUTH: SignInMethod
PROVIDER_TYPE_UNSPECIFIED: ProviderType
PROVIDER_TYPE_OIDC: ProviderType
PROVIDER_TYPE_OAUTH2: ProviderType
PROVIDER_TYPE_JWT_ISSUER: ProviderType
PROVIDER_TYPE_GATEWAY_LOGIN: ProviderType
PROVIDER_TYPE_DAUTH: ProviderType
PROVIDER_TYPE_SAML: ProviderType
PROVIDER_TYPE_LDAP: ProviderType

class IdentityProvider(_message.Message):
    __slots__ = ("id", "organization_id", "name", "type", "disabled", "settings", "secret_set", "redirect_uri", "from_environment", "create_time")
    ID_FIELD_NUMBER: _ClassVar[int]
    ORGANIZATION_ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    DISABLED_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SECRET_SET_FIELD_NUMBER: _ClassVar[int]
    REDIRECT_URI_FIELD_NUMBER: _ClassVar[int]
    FROM_ENVIRONMENT_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    organization_id: str
    name: str
    type: ProviderType
    disabled: bool
    settings: ProviderSettings
    secret_set: bool
    redirect_uri: str
    from_environment: bool
    create_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., organization_id: _Optional[str] = ..., name: _Optional[str] = ..., type: _Optional[_Union[ProviderType, str]] = ..., disabled: bool = ..., settings: _Optional[_Union[ProviderSettings, _Mapping]] = ..., secret_set: bool = ..., redirect_uri: _Optional[str] = ..., from_environment: bool = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class ProviderSettings(_message.Message):
    __slots__ = ("display_name", "issuer", "client_id", "scopes", "use_basic_auth", "authorization_url", "token_url", "userinfo_url", "emails_url", "jwks_url", "audience", "organization_claim", "public_key", "allowed_addresses", "home_organization_id", "allowed_domains", "email_verified_claim", "groups_claim", "admin_groups", "roles_claim", "default_roles", "sync_groups")
    DISPLAY_NAME_FIELD_NUMBER: _ClassVar[int]
    ISSUER_FIELD_NUMBER: _ClassVar[int]
    CLIENT_ID_FIELD_NUMBER: _ClassVar[int]
    SCOPES_FIELD_NUMBER: _ClassVar[int]
    USE_BASIC_AUTH_FIELD_NUMBER: _ClassVar[int]
    AUTHORIZATION_URL_FIELD_NUMBER: _ClassVar[int]
    TOKEN_URL_FIELD_NUMBER: _ClassVar[int]
    USERINFO_URL_FIELD_NUMBER: _ClassVar[int]
    EMAILS_URL_FIELD_NUMBER: _ClassVar[int]
    JWKS_URL_FIELD_NUMBER: _ClassVar[int]
    AUDIENCE_FIELD_NUMBER: _ClassVar[int]
    ORGANIZATION_CLAIM_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_ADDRESSES_FIELD_NUMBER: _ClassVar[int]
    HOME_ORGANIZATION_ID_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_DOMAINS_FIELD_NUMBER: _ClassVar[int]
    EMAIL_VERIFIED_CLAIM_FIELD_NUMBER: _ClassVar[int]
    GROUPS_CLAIM_FIELD_NUMBER: _ClassVar[int]
    ADMIN_GROUPS_FIELD_NUMBER: _ClassVar[int]
    ROLES_CLAIM_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_ROLES_FIELD_NUMBER: _ClassVar[int]
    SYNC_GROUPS_FIELD_NUMBER: _ClassVar[int]
    display_name: str
    issuer: str
    client_id: str
    scopes: _containers.RepeatedScalarFieldContainer[str]
    use_basic_auth: bool
    authorization_url: str
    token_url: str
    userinfo_url: str
    emails_url: str
    jwks_url: str
    audience: str
    organization_claim: str
    public_key: str
    allowed_addresses: _containers.RepeatedScalarFieldContainer[str]
    home_organization_id: str
    allowed_domains: _containers.RepeatedScalarFieldContainer[str]
    email_verified_claim: str
    groups_claim: str
    admin_groups: _containers.RepeatedScalarFieldContainer[str]
    roles_claim: str
    default_roles: _containers.RepeatedScalarFieldContainer[str]
    sync_groups: bool
    def __init__(self, display_name: _Optional[str] = ..., issuer: _Optional[str] = ..., client_id: _Optional[str] = ..., scopes: _Optional[_Iterable[str]] = ..., use_basic_auth: bool = ..., authorization_url: _Optional[str] = ..., token_url: _Optional[str] = ..., userinfo_url: _Optional[str] = ..., emails_url: _Optional[str] = ..., jwks_url: _Optional[str] = ..., audience: _Optional[str] = ..., organization_claim: _Optional[str] = ..., public_key: _Optional[str] = ..., allowed_addresses: _Optional[_Iterable[str]] = ..., home_organization_id: _Optional[str] = ..., allowed_domains: _Optional[_Iterable[str]] = ..., email_verified_claim: _Optional[str] = ..., groups_claim: _Optional[str] = ..., admin_groups: _Optional[_Iterable[str]] = ..., roles_claim: _Optional[str] = ..., default_roles: _Optional[_Iterable[str]] = ..., sync_groups: bool = ...) -> None: ...

class SignInCheck(_message.Message):
    __slots__ = ("name", "passed", "message")
    NAME_FIELD_NUMBER: _ClassVar[int]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    name: str
    passed: bool
    message: str
    def __init__(self, name: _Optional[str] = ..., passed: bool = ..., message: _Optional[str] = ...) -> None: ...

class CreateIdentityProviderRequest(_message.Message):
    __slots__ = ("name", "type", "settings", "secret", "disabled", "system")
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SECRET_FIELD_NUMBER: _ClassVar[int]
    DISABLED_FIELD_NUMBER: _ClassVar[int]
    SYSTEM_FIELD_NUMBER: _ClassVar[int]
    name: str
    type: ProviderType
    settings: ProviderSettings
    secret: str
    disabled: bool
    system: bool
    def __init__(self, name: _Optional[str] = ..., type: _Optional[_Union[ProviderType, str]] = ..., settings: _Optional[_Union[ProviderSettings, _Mapping]] = ..., secret: _Optional[str] = ..., disabled: bool = ..., system: bool = ...) -> None: ...

class CreateIdentityProviderResponse(_message.Message):
    __slots__ = ("identity_provider",)
    IDENTITY_PROVIDER_FIELD_NUMBER: _ClassVar[int]
    identity_provider: IdentityProvider
    def __init__(self, identity_provider: _Optional[_Union[IdentityProvider, _Mapping]] = ...) -> None: ...

class GetIdentityProviderRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetIdentityProviderResponse(_message.Message):
    __slots__ = ("identity_provider",)
    IDENTITY_PROVIDER_FIELD_NUMBER: _ClassVar[int]
    identity_provider: IdentityProvider
    def __init__(self, identity_provider: _Optional[_Union[IdentityProvider, _Mapping]] = ...) -> None: ...

class ListIdentityProvidersRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListIdentityProvidersResponse(_message.Message):
    __slots__ = ("identity_providers", "next_page_token")
    IDENTITY_PROVIDERS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    identity_providers: _containers.RepeatedCompositeFieldContainer[IdentityProvider]
    next_page_token: str
    def __init__(self, identity_providers: _Optional[_Iterable[_Union[IdentityProvider, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class UpdateIdentityProviderRequest(_message.Message):
    __slots__ = ("id", "settings", "secret", "disabled", "update_mask")
    ID_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SECRET_FIELD_NUMBER: _ClassVar[int]
    DISABLED_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    id: str
    settings: ProviderSettings
    secret: str
    disabled: bool
    update_mask: _field_mask_pb2.FieldMask
    def __init__(self, id: _Optional[str] = ..., settings: _Optional[_Union[ProviderSettings, _Mapping]] = ..., secret: _Optional[str] = ..., disabled: bool = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ...) -> None: ...

class UpdateIdentityProviderResponse(_message.Message):
    __slots__ = ("identity_provider",)
    IDENTITY_PROVIDER_FIELD_NUMBER: _ClassVar[int]
    identity_provider: IdentityProvider
    def __init__(self, identity_provider: _Optional[_Union[IdentityProvider, _Mapping]] = ...) -> None: ...

class DeleteIdentityProviderRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteIdentityProviderResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class TestIdentityProviderRequest(_message.Message):
    __slots__ = ("id", "draft")
    ID_FIELD_NUMBER: _ClassVar[int]
    DRAFT_FIELD_NUMBER: _ClassVar[int]
    id: str
    draft: CreateIdentityProviderRequest
    def __init__(self, id: _Optional[str] = ..., draft: _Optional[_Union[CreateIdentityProviderRequest, _Mapping]] = ...) -> None: ...

class TestIdentityProviderResponse(_message.Message):
    __slots__ = ("passed", "checks")
    PASSED_FIELD_NUMBER: _ClassVar[int]
    CHECKS_FIELD_NUMBER: _ClassVar[int]
    passed: bool
    checks: _containers.RepeatedCompositeFieldContainer[SignInCheck]
    def __init__(self, passed: bool = ..., checks: _Optional[_Iterable[_Union[SignInCheck, _Mapping]]] = ...) -> None: ...

class TestPasswordLoginRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class TestPasswordLoginResponse(_message.Message):
    __slots__ = ("passed", "checks")
    PASSED_FIELD_NUMBER: _ClassVar[int]
    CHECKS_FIELD_NUMBER: _ClassVar[int]
    passed: bool
    checks: _containers.RepeatedCompositeFieldContainer[SignInCheck]
    def __init__(self, passed: bool = ..., checks: _Optional[_Iterable[_Union[SignInCheck, _Mapping]]] = ...) -> None: ...

class SetSignInMethodRequest(_message.Message):
    __slots__ = ("method", "enabled")
    METHOD_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    method: SignInMethod
    enabled: bool
    def __init__(self, method: _Optional[_Union[SignInMethod, str]] = ..., enabled: bool = ...) -> None: ...

class SetSignInMethodResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
