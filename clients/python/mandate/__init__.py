"""A client for every service of Mandate, over gRPC."""

from mandate._async_client import AsyncClient
from mandate._client import Client
from mandate._errors import reason_of, retry_delay_of

__all__ = ["AsyncClient", "Client", "reason_of", "retry_delay_of"]
