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

class FileStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FILE_STATUS_UNSPECIFIED: _ClassVar[FileStatus]
    FILE_STATUS_UPLOADED: _ClassVar[FileStatus]
    FILE_STATUS_PROCESSING: _ClassVar[FileStatus]
    FILE_STATUS_COMPLETED: _ClassVar[FileStatus]
    FILE_STATUS_FAILED: _ClassVar[FileStatus]
FILE_STATUS_UNSPECIFIED: FileStatus
FILE_STATUS_UPLOADED: FileStatus
FILE_STATUS_PROCESSING: FileStatus
FILE_STATUS_COMPLETED: FileStatus
FILE_STATUS_FAILED: FileStatus

class File(_message.Message):
    __slots__ = ("id", "collection_id", "filename", "description", "type", "size_bytes", "sha256", "external_id", "origin", "owner_user_id", "reader_user_ids", "reader_group_ids", "status", "failure_message", "warnings", "chunk_count", "page_count", "metadata", "create_time", "process_time")
    class MetadataEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    COLLECTION_ID_FIELD_NUMBER: _ClassVar[int]
    FILENAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    SIZE_BYTES_FIELD_NUMBER: _ClassVar[int]
    SHA256_FIELD_NUMBER: _ClassVar[int]
    EXTERNAL_ID_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    OWNER_USER_ID_FIELD_NUMBER: _ClassVar[int]
    READER_USER_IDS_FIELD_NUMBER: _ClassVar[int]
    READER_GROUP_IDS_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    FAILURE_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    CHUNK_COUNT_FIELD_NUMBER: _ClassVar[int]
    PAGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    METADATA_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    PROCESS_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    collection_id: str
    filename: str
    description: str
    type: str
    size_bytes: int
    sha256: str
    external_id: str
    origin: Origin
    owner_user_id: str
    reader_user_ids: _containers.RepeatedScalarFieldContainer[str]
    reader_group_ids: _containers.RepeatedScalarFieldContainer[str]
    status: FileStatus
    failure_message: str
    warnings: _containers.RepeatedScalarFieldContainer[str]
    chunk_count: int
    page_count: int
    metadata: _containers.ScalarMap[str, str]
    create_time: _timestamp_pb2.Timestamp
    process_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., collection_id: _Optional[str] = ..., filename: _Optional[str] = ..., description: _Optional[str] = ..., type: _Optional[str] = ..., size_bytes: _Optional[int] = ..., sha256: _Optional[str] = ..., external_id: _Optional[str] = ..., origin: _Optional[_Union[Origin, _Mapping]] = ..., owner_user_id: _Optional[str] = ..., reader_user_ids: _Optional[_Iterable[str]] = ..., reader_group_ids: _Optional[_Iterable[str]] = ..., status: _Optional[_Union[FileStatus, str]] = ..., failure_message: _Optional[str] = ..., warnings: _Optional[_Iterable[str]] = ..., chunk_count: _Optional[int] = ..., page_count: _Optional[int] = ..., metadata: _Optional[_Mapping[str, str]] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., process_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class Origin(_message.Message):
    __slots__ = ("type", "id", "version")
    TYPE_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    type: str
    id: str
    version: str
    def __init__(self, type: _Optional[str] = ..., id: _Optional[str] = ..., version: _Optional[str] = ...) -> None: ...

class UploadFileRequest(_message.Message):
    __slots__ = ("filename", "content", "collection_id", "external_id", "reader_user_ids", "reader_group_ids", "description")
    FILENAME_FIELD_NUMBER: _ClassVar[int]
    CONTENT_FIELD_NUMBER: _ClassVar[int]
    COLLECTION_ID_FIELD_NUMBER: _ClassVar[int]
    EXTERNAL_ID_FIELD_NUMBER: _ClassVar[int]
    READER_USER_IDS_FIELD_NUMBER: _ClassVar[int]
    READER_GROUP_IDS_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    filename: str
    content: bytes
    collection_id: str
    external_id: str
    reader_user_ids: _containers.RepeatedScalarFieldContainer[str]
    reader_group_ids: _containers.RepeatedScalarFieldContainer[str]
    description: str
    def __init__(self, filename: _Optional[str] = ..., content: _Optional[bytes] = ..., collection_id: _Optional[str] = ..., external_id: _Optional[str] = ..., reader_user_ids: _Optional[_Iterable[str]] = ..., reader_group_ids: _Optional[_Iterable[str]] = ..., description: _Optional[str] = ...) -> None: ...

class UploadFileResponse(_message.Message):
    __slots__ = ("file", "duplicate")
    FILE_FIELD_NUMBER: _ClassVar[int]
    DUPLICATE_FIELD_NUMBER: _ClassVar[int]
    file: File
    duplicate: bool
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ..., duplicate: bool = ...) -> None: ...

class UploadLargeFileRequest(_message.Message):
    __slots__ = ("part",)
    PART_FIELD_NUMBER: _ClassVar[int]
    part: UploadFileRequest
    def __init__(self, part: _Optional[_Union[UploadFileRequest, _Mapping]] = ...) -> None: ...

class UploadLargeFileResponse(_message.Message):
    __slots__ = ("file", "duplicate")
    FILE_FIELD_NUMBER: _ClassVar[int]
    DUPLICATE_FIELD_NUMBER: _ClassVar[int]
    file: File
    duplicate: bool
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ..., duplicate: bool = ...) -> None: ...

class GetFileRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetFileResponse(_message.Message):
    __slots__ = ("file",)
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...

class ListFilesRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "collection_id", "status", "type", "query", "external_id", "include_unreadable")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    COLLECTION_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    EXTERNAL_ID_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_UNREADABLE_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    collection_id: str
    status: FileStatus
    type: str
    query: str
    external_id: str
    include_unreadable: bool
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., collection_id: _Optional[str] = ..., status: _Optional[_Union[FileStatus, str]] = ..., type: _Optional[str] = ..., query: _Optional[str] = ..., external_id: _Optional[str] = ..., include_unreadable: bool = ...) -> None: ...

class ListFilesResponse(_message.Message):
    __slots__ = ("files", "next_page_token")
    FILES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    files: _containers.RepeatedCompositeFieldContainer[File]
    next_page_token: str
    def __init__(self, files: _Optional[_Iterable[_Union[File, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DownloadFileRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DownloadFileResponse(_message.Message):
    __slots__ = ("file", "content")
    FILE_FIELD_NUMBER: _ClassVar[int]
    CONTENT_FIELD_NUMBER: _ClassVar[int]
    file: File
    content: bytes
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ..., content: _Optional[bytes] = ...) -> None: ...

class GetFileContentRequest(_message.Message):
    __slots__ = ("id", "highlight_chunk_ids", "page_token")
    ID_FIELD_NUMBER: _ClassVar[int]
    HIGHLIGHT_CHUNK_IDS_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    id: str
    highlight_chunk_ids: _containers.RepeatedScalarFieldContainer[str]
    page_token: str
    def __init__(self, id: _Optional[str] = ..., highlight_chunk_ids: _Optional[_Iterable[str]] = ..., page_token: _Optional[str] = ...) -> None: ...

class GetFileContentResponse(_message.Message):
    __slots__ = ("text", "html", "next_page_token")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    HTML_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    text: str
    html: str
    next_page_token: str
    def __init__(self, text: _Optional[str] = ..., html: _Optional[str] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class UpdateFileRequest(_message.Message):
    __slots__ = ("id", "update_mask", "filename", "description", "reader_user_ids", "reader_group_ids")
    ID_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    FILENAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    READER_USER_IDS_FIELD_NUMBER: _ClassVar[int]
    READER_GROUP_IDS_FIELD_NUMBER: _ClassVar[int]
    id: str
    update_mask: _field_mask_pb2.FieldMask
    filename: str
    description: str
    reader_user_ids: _containers.RepeatedScalarFieldContainer[str]
    reader_group_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ..., filename: _Optional[str] = ..., description: _Optional[str] = ..., reader_user_ids: _Optional[_Iterable[str]] = ..., reader_group_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class UpdateFileResponse(_message.Message):
    __slots__ = ("file",)
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...

class ReprocessFileRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class ReprocessFileResponse(_message.Message):
    __slots__ = ("file",)
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...

class PreviewFileDeletionRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class PreviewFileDeletionResponse(_message.Message):
    __slots__ = ("chunk_count", "vector_count", "size_bytes", "consent_count")
    CHUNK_COUNT_FIELD_NUMBER: _ClassVar[int]
    VECTOR_COUNT_FIELD_NUMBER: _ClassVar[int]
    SIZE_BYTES_FIELD_NUMBER: _ClassVar[int]
    CONSENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    chunk_count: int
    vector_count: int
    size_bytes: int
    consent_count: int
    def __init__(self, chunk_count: _Optional[int] = ..., vector_count: _Optional[int] = ..., size_bytes: _Optional[int] = ..., consent_count: _Optional[int] = ...) -> None: ...

class DeleteFileRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteFileResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetFileStatisticsRequest(_message.Message):
    __slots__ = ("collection_id",)
    COLLECTION_ID_FIELD_NUMBER: _ClassVar[int]
    collection_id: str
    def __init__(self, collection_id: _Optional[str] = ...) -> None: ...

class GetFileStatisticsResponse(_message.Message):
    __slots__ = ("file_count", "chunk_count", "size_bytes", "counts_by_status", "counts_by_type", "recent_count", "embedding_model", "awaiting_vectors_count")
    class CountsByStatusEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    class CountsByTypeEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    FILE_COUNT_FIELD_NUMBER: _ClassVar[int]
    CHUNK_COUNT_FIELD_NUMBER: _ClassVar[int]
    SIZE_BYTES_FIELD_NUMBER: _ClassVar[int]
    COUNTS_BY_STATUS_FIELD_NUMBER: _ClassVar[int]
    COUNTS_BY_TYPE_FIELD_NUMBER: _ClassVar[int]
    RECENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_MODEL_FIELD_NUMBER: _ClassVar[int]
    AWAITING_VECTORS_COUNT_FIELD_NUMBER: _ClassVar[int]
    file_count: int
    chunk_count: int
    size_bytes: int
    counts_by_status: _containers.ScalarMap[str, int]
    counts_by_type: _containers.ScalarMap[str, int]
    recent_count: int
    embedding_model: str
    awaiting_vectors_count: int
    def __init__(self, file_count: _Optional[int] = ..., chunk_count: _Optional[int] = ..., size_bytes: _Optional[int] = ..., counts_by_status: _Optional[_Mapping[str, int]] = ..., counts_by_type: _Optional[_Mapping[str, int]] = ..., recent_count: _Optional[int] = ..., embedding_model: _Optional[str] = ..., awaiting_vectors_count: _Optional[int] = ...) -> None: ...
