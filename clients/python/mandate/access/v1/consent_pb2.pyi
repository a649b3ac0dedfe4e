import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from mandate.audit.v1 import audit_pb2 as _audit_pb2
from mandate.ledger.v1 import money_pb2 as _money_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ConsentStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CONSENT_STATUS_UNSPECIFIED: _ClassVar[ConsentStatus]
    CONSENT_STATUS_REQUESTED: _ClassVar[ConsentStatus]
    CONSENT_STATUS_ACCEPTED: _ClassVar[ConsentStatus]
    CONSENT_STATUS_REJECTED: _ClassVar[ConsentStatus]
    CONSENT_STATUS_REVOKED: _ClassVar[ConsentStatus]
    CONSENT_STATUS_EXPIRED: _ClassVar[ConsentStatus]

class ConsentSource(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CONSENT_SOURCE_UNSPECIFIED: _ClassVar[ConsentSource]
    CONSENT_SOURCE_USER: _ClassVar[ConsentSource]
    CONSENT_SOURCE_REQUEST: _ClassVar[ConsentSource]
    CONSENT_SOURCE_DELEGATION: _ClassVar[ConsentSource]
    CONSENT_SOURCE_POLICY: _ClassVar[ConsentSource]
CONSENT_STATUS_UNSPECIFIED: ConsentStatus
CONSENT_STATUS_REQUESTED: ConsentStatus
CONSENT_STATUS_ACCEPTED: ConsentStatus
CONSENT_STATUS_REJECTED: ConsentStatus
CONSENT_STATUS_REVOKED: ConsentStatus
CONSENT_STATUS_EXPIRED: ConsentStatus
CONSENT_SOURCE_UNSPECIFIED: ConsentSource
CONSENT_SOURCE_USER: ConsentSource
CONSENT_SOURCE_REQUEST: ConsentSource
CONSENT_SOURCE_DELEGATION: ConsentSource
CONSENT_SOURCE_POLICY: ConsentSource

class Consent(_message.Message):
    __slots__ = ("id", "organization_id", "user_id", "consumer_id", "consumer_name", "permissions", "resources", "channel_prefixes", "purpose", "status", "source", "source_id", "ttl_seconds", "create_time", "expire_time", "end_time", "account_ids", "totals", "spend_limit_usd")
    ID_FIELD_NUMBER: _ClassVar[int]
    ORGANIZATION_ID_FIELD_NUMBER: _ClassVar[int]
    USER_ID_FIELD_NUMBER: _ClassVar[int]
    CONSUMER_ID_FIELD_NUMBER: _ClassVar[int]
    CONSUMER_NAME_FIELD_NUMBER: _ClassVar[int]
    PERMISSIONS_FIELD_NUMBER: _ClassVar[int]
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_PREFIXES_FIELD_NUMBER: _ClassVar[int]
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    SOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    TTL_SECONDS_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_TIME_FIELD_NUMBER: _ClassVar[int]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_IDS_FIELD_NUMBER: _ClassVar[int]
    TOTALS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    id: str
    organization_id: str
    user_id: str
    consumer_id: str
    consumer_name: str
    permissions: _containers.RepeatedScalarFieldContainer[str]
    resources: _containers.RepeatedScalarFieldContainer[str]
    channel_prefixes: _containers.RepeatedScalarFieldContainer[str]
    purpose: str
    status: ConsentStatus
    source: ConsentSource
    source_id: str
    ttl_seconds: int
    create_time: _timestamp_pb2.Timestamp
    expire_time: _timestamp_pb2.Timestamp
    end_time: _timestamp_pb2.Timestamp
    account_ids: _containers.RepeatedScalarFieldContainer[str]
    totals: _containers.RepeatedCompositeFieldContainer[Total]
    spend_limit_usd: str
    def __init__(self, id: _Optional[str] = ..., organization_id: _Optional[str] = ..., user_id: _Optional[str] = ..., consumer_id: _Optional[str] = ..., consumer_name: _Optional[str] = ..., permissions: _Optional[_Iterable[str]] = ..., resources: _Optional[_Iterable[str]] = ..., channel_prefixes: _Optional[_Iterable[str]] = ..., purpose: _Optional[str] = ..., status: _Optional[_Union[ConsentStatus, str]] = ..., source: _Optional[_Union[ConsentSource, str]] = ..., source_id: _Optional[str] = ..., ttl_seconds: _Optional[int] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., expire_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., account_ids: _Optional[_Iterable[str]] = ..., totals: _Optional[_Iterable[_Union[Total, _Mapping]]] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class Total(_message.Message):
    __slots__ = ("currency", "amount", "used")
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    USED_FIELD_NUMBER: _ClassVar[int]
    currency: str
    amount: str
    used: str
    def __init__(self, currency: _Optional[str] = ..., amount: _Optional[str] = ..., used: _Optional[str] = ...) -> None: ...

class CreateConsentRequest(_message.Message):
    __slots__ = ("consumer_id", "permissions", "ttl_seconds", "resources", "channel_prefixes", "purpose", "account_ids", "totals", "spend_limit_usd")
    CONSUMER_ID_FIELD_NUMBER: _ClassVar[int]
    PERMISSIONS_FIELD_NUMBER: _ClassVar[int]
    TTL_SECONDS_FIELD_NUMBER: _ClassVar[int]
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_PREFIXES_FIELD_NUMBER: _ClassVar[int]
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_IDS_FIELD_NUMBER: _ClassVar[int]
    TOTALS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    consumer_id: str
    permissions: _containers.RepeatedScalarFieldContainer[str]
    ttl_seconds: int
    resources: _containers.RepeatedScalarFieldContainer[str]
    channel_prefixes: _containers.RepeatedScalarFieldContainer[str]
    purpose: str
    account_ids: _containers.RepeatedScalarFieldContainer[str]
    totals: _containers.RepeatedCompositeFieldContainer[_money_pb2.Money]
    spend_limit_usd: str
    def __init__(self, consumer_id: _Optional[str] = ..., permissions: _Optional[_Iterable[str]] = ..., ttl_seconds: _Optional[int] = ..., resources: _Optional[_Iterable[str]] = ..., channel_prefixes: _Optional[_Iterable[str]] = ..., purpose: _Optional[str] = ..., account_ids: _Optional[_Iterable[str]] = ..., totals: _Optional[_Iterable[_Union[_money_pb2.Money, _Mapping]]] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class CreateConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class CreatePolicyConsentRequest(_message.Message):
    __slots__ = ("consumer_id", "permission", "resource", "ttl_seconds", "purpose")
    CONSUMER_ID_FIELD_NUMBER: _ClassVar[int]
    PERMISSION_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_FIELD_NUMBER: _ClassVar[int]
    TTL_SECONDS_FIELD_NUMBER: _ClassVar[int]
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    consumer_id: str
    permission: str
    resource: str
    ttl_seconds: int
    purpose: str
    def __init__(self, consumer_id: _Optional[str] = ..., permission: _Optional[str] = ..., resource: _Optional[str] = ..., ttl_seconds: _Optional[int] = ..., purpose: _Optional[str] = ...) -> None: ...

class CreatePolicyConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class RequestConsentRequest(_message.Message):
    __slots__ = ("user_id", "email", "permissions", "ttl_seconds", "resources", "channel_prefixes", "purpose", "account_ids", "totals", "spend_limit_usd")
    USER_ID_FIELD_NUMBER: _ClassVar[int]
    EMAIL_FIELD_NUMBER: _ClassVar[int]
    PERMISSIONS_FIELD_NUMBER: _ClassVar[int]
    TTL_SECONDS_FIELD_NUMBER: _ClassVar[int]
    RESOURCES_FIELD_NUMBER: _ClassVar[int]
    CHANNEL_PREFIXES_FIELD_NUMBER: _ClassVar[int]
    PURPOSE_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_IDS_FIELD_NUMBER: _ClassVar[int]
    TOTALS_FIELD_NUMBER: _ClassVar[int]
    SPEND_LIMIT_USD_FIELD_NUMBER: _ClassVar[int]
    user_id: str
    email: str
    permissions: _containers.RepeatedScalarFieldContainer[str]
    ttl_seconds: int
    resources: _containers.RepeatedScalarFieldContainer[str]
    channel_prefixes: _containers.RepeatedScalarFieldContainer[str]
    purpose: str
    account_ids: _containers.RepeatedScalarFieldContainer[str]
    totals: _containers.RepeatedCompositeFieldContainer[_money_pb2.Money]
    spend_limit_usd: str
    def __init__(self, user_id: _Optional[str] = ..., email: _Optional[str] = ..., permissions: _Optional[_Iterable[str]] = ..., ttl_seconds: _Optional[int] = ..., resources: _Optional[_Iterable[str]] = ..., channel_prefixes: _Optional[_Iterable[str]] = ..., purpose: _Optional[str] = ..., account_ids: _Optional[_Iterable[str]] = ..., totals: _Optional[_Iterable[_Union[_money_pb2.Money, _Mapping]]] = ..., spend_limit_usd: _Optional[str] = ...) -> None: ...

class RequestConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class AcceptConsentRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class AcceptConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class RejectConsentRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class RejectConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class GetConsentRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class ListConsentsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "user_id", "consumer_id", "status")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    USER_ID_FIELD_NUMBER: _ClassVar[int]
    CONSUMER_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    user_id: str
    consumer_id: str
    status: ConsentStatus
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., user_id: _Optional[str] = ..., consumer_id: _Optional[str] = ..., status: _Optional[_Union[ConsentStatus, str]] = ...) -> None: ...

class ListConsentsResponse(_message.Message):
    __slots__ = ("consents", "next_page_token")
    CONSENTS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    consents: _containers.RepeatedCompositeFieldContainer[Consent]
    next_page_token: str
    def __init__(self, consents: _Optional[_Iterable[_Union[Consent, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class RevokeConsentRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class RevokeConsentResponse(_message.Message):
    __slots__ = ("consent",)
    CONSENT_FIELD_NUMBER: _ClassVar[int]
    consent: Consent
    def __init__(self, consent: _Optional[_Union[Consent, _Mapping]] = ...) -> None: ...

class ListConsentActivityRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "id")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    id: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., id: _Optional[str] = ...) -> None: ...

class ListConsentActivityResponse(_message.Message):
    __slots__ = ("events", "next_page_token")
    EVENTS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    events: _containers.RepeatedCompositeFieldContainer[_audit_pb2.Event]
    next_page_token: str
    def __init__(self, events: _Optional[_Iterable[_Union[_audit_pb2.Event, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ExchangeConsentRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class ExchangeConsentResponse(_message.Message):
    __slots__ = ("token", "expire_time")
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_TIME_FIELD_NUMBER: _ClassVar[int]
    token: str
    expire_time: _timestamp_pb2.Timestamp
    def __init__(self, token: _Optional[str] = ..., expire_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class CreateCallerTokenRequest(_message.Message):
    __slots__ = ("url",)
    URL_FIELD_NUMBER: _ClassVar[int]
    url: str
    def __init__(self, url: _Optional[str] = ...) -> None: ...

class CreateCallerTokenResponse(_message.Message):
    __slots__ = ("token", "expires_in_seconds")
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_IN_SECONDS_FIELD_NUMBER: _ClassVar[int]
    token: str
    expires_in_seconds: int
    def __init__(self, token: _Optional[str] = ..., expires_in_seconds: _Optional[int] = ...) -> None: ...
