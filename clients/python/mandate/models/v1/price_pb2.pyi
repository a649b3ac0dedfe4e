import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Rates(_message.Message):
    __slots__ = ("input_usd_per_million", "output_usd_per_million", "cached_input_usd_per_million", "cache_write_usd_per_million")
    INPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    CACHED_INPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    CACHE_WRITE_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    input_usd_per_million: str
    output_usd_per_million: str
    cached_input_usd_per_million: str
    cache_write_usd_per_million: str
    def __init__(self, input_usd_per_million: _Optional[str] = ..., output_usd_per_million: _Optional[str] = ..., cached_input_usd_per_million: _Optional[str] = ..., cache_write_usd_per_million: _Optional[str] = ...) -> None: ...

class Price(_message.Message):
    __slots__ = ("id", "model", "model_config_id", "rates", "set_by_system_admin", "update_time")
    ID_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    MODEL_CONFIG_ID_FIELD_NUMBER: _ClassVar[int]
    RATES_FIELD_NUMBER: _ClassVar[int]
    SET_BY_SYSTEM_ADMIN_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    UPDATE_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    model: str
    model_config_id: str
    rates: Rates
    set_by_system_admin: bool
    update_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., model: _Optional[str] = ..., model_config_id: _Optional[str] = ..., rates: _Optional[_Union[Rates, _Mapping]] = ..., set_by_system_admin: bool = ..., update_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., **kwargs) -> None: ...

class SetPriceRequest(_message.Message):
    __slots__ = ("model", "input_usd_per_million", "output_usd_per_million", "model_config_id", "cached_input_usd_per_million", "cache_write_usd_per_million")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    INPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    MODEL_CONFIG_ID_FIELD_NUMBER: _ClassVar[int]
    CACHED_INPUT_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    CACHE_WRITE_USD_PER_MILLION_FIELD_NUMBER: _ClassVar[int]
    GLOBAL_FIELD_NUMBER: _ClassVar[int]
    model: str
    input_usd_per_million: str
    output_usd_per_million: str
    model_config_id: str
    cached_input_usd_per_million: str
    cache_write_usd_per_million: str
    def __init__(self, model: _Optional[str] = ..., input_usd_per_million: _Optional[str] = ..., output_usd_per_million: _Optional[str] = ..., model_config_id: _Optional[str] = ..., cached_input_usd_per_million: _Optional[str] = ..., cache_write_usd_per_million: _Optional[str] = ..., **kwargs) -> None: ...

class SetPriceResponse(_message.Message):
    __slots__ = ("price",)
    PRICE_FIELD_NUMBER: _ClassVar[int]
    price: Price
    def __init__(self, price: _Optional[_Union[Price, _Mapping]] = ...) -> None: ...

class ListPricesRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListPricesResponse(_message.Message):
    __slots__ = ("prices", "next_page_token")
    PRICES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    prices: _containers.RepeatedCompositeFieldContainer[Price]
    next_page_token: str
    def __init__(self, prices: _Optional[_Iterable[_Union[Price, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DeletePriceRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeletePriceResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
