from mandate.agents.v1 import conversation_pb2 as _conversation_pb2
from mandate.api.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ChatStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CHAT_STATUS_UNSPECIFIED: _ClassVar[ChatStatus]
    CHAT_STATUS_COMPLETED: _ClassVar[ChatStatus]
    CHAT_STATUS_AWAITING_APPROVAL: _ClassVar[ChatStatus]
    CHAT_STATUS_REFUSED: _ClassVar[ChatStatus]
    CHAT_STATUS_FAILED: _ClassVar[ChatStatus]
CHAT_STATUS_UNSPECIFIED: ChatStatus
CHAT_STATUS_COMPLETED: ChatStatus
CHAT_STATUS_AWAITING_APPROVAL: ChatStatus
CHAT_STATUS_REFUSED: ChatStatus
CHAT_STATUS_FAILED: ChatStatus

class ChatWarning(_message.Message):
    __slots__ = ("reason", "message")
    REASON_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    reason: str
    message: str
    def __init__(self, reason: _Optional[str] = ..., message: _Optional[str] = ...) -> None: ...

class ChatUsage(_message.Message):
    __slots__ = ("model_calls", "input_tokens", "output_tokens", "cost_usd")
    MODEL_CALLS_FIELD_NUMBER: _ClassVar[int]
    INPUT_TOKENS_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_TOKENS_FIELD_NUMBER: _ClassVar[int]
    COST_USD_FIELD_NUMBER: _ClassVar[int]
    model_calls: int
    input_tokens: int
    output_tokens: int
    cost_usd: str
    def __init__(self, model_calls: _Optional[int] = ..., input_tokens: _Optional[int] = ..., output_tokens: _Optional[int] = ..., cost_usd: _Optional[str] = ...) -> None: ...

class ToolUse(_message.Message):
    __slots__ = ("id", "pid", "tool", "arguments_json", "result", "failed")
    ID_FIELD_NUMBER: _ClassVar[int]
    PID_FIELD_NUMBER: _ClassVar[int]
    TOOL_FIELD_NUMBER: _ClassVar[int]
    ARGUMENTS_JSON_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    id: str
    pid: str
    tool: str
    arguments_json: str
    result: str
    failed: bool
    def __init__(self, id: _Optional[str] = ..., pid: _Optional[str] = ..., tool: _Optional[str] = ..., arguments_json: _Optional[str] = ..., result: _Optional[str] = ..., failed: bool = ...) -> None: ...

class ChatHistory(_message.Message):
    __slots__ = ("messages",)
    MESSAGES_FIELD_NUMBER: _ClassVar[int]
    messages: _containers.RepeatedCompositeFieldContainer[EarlierMessage]
    def __init__(self, messages: _Optional[_Iterable[_Union[EarlierMessage, _Mapping]]] = ...) -> None: ...

class EarlierMessage(_message.Message):
    __slots__ = ("from_user", "text")
    FROM_USER_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    from_user: bool
    text: str
    def __init__(self, from_user: bool = ..., text: _Optional[str] = ...) -> None: ...

class ChatRequest(_message.Message):
    __slots__ = ("app_id", "message", "conversation_id", "resource_id", "central_point", "approval_id", "history")
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_ID_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    CENTRAL_POINT_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_ID_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    app_id: str
    message: str
    conversation_id: str
    resource_id: str
    central_point: str
    approval_id: str
    history: ChatHistory
    def __init__(self, app_id: _Optional[str] = ..., message: _Optional[str] = ..., conversation_id: _Optional[str] = ..., resource_id: _Optional[str] = ..., central_point: _Optional[str] = ..., approval_id: _Optional[str] = ..., history: _Optional[_Union[ChatHistory, _Mapping]] = ...) -> None: ...

class ChatResponse(_message.Message):
    __slots__ = ("conversation_id", "status", "answer", "citations", "approval_id", "suggestions", "warnings", "usage")
    CONVERSATION_ID_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    CITATIONS_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_ID_FIELD_NUMBER: _ClassVar[int]
    SUGGESTIONS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    USAGE_FIELD_NUMBER: _ClassVar[int]
    conversation_id: str
    status: ChatStatus
    answer: str
    citations: _containers.RepeatedCompositeFieldContainer[_conversation_pb2.Citation]
    approval_id: str
    suggestions: _containers.RepeatedScalarFieldContainer[str]
    warnings: _containers.RepeatedCompositeFieldContainer[ChatWarning]
    usage: ChatUsage
    def __init__(self, conversation_id: _Optional[str] = ..., status: _Optional[_Union[ChatStatus, str]] = ..., answer: _Optional[str] = ..., citations: _Optional[_Iterable[_Union[_conversation_pb2.Citation, _Mapping]]] = ..., approval_id: _Optional[str] = ..., suggestions: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[_Union[ChatWarning, _Mapping]]] = ..., usage: _Optional[_Union[ChatUsage, _Mapping]] = ...) -> None: ...

class StreamChatRequest(_message.Message):
    __slots__ = ("app_id", "message", "conversation_id", "resource_id", "central_point", "approval_id", "history")
    APP_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_ID_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    CENTRAL_POINT_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_ID_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    app_id: str
    message: str
    conversation_id: str
    resource_id: str
    central_point: str
    approval_id: str
    history: ChatHistory
    def __init__(self, app_id: _Optional[str] = ..., message: _Optional[str] = ..., conversation_id: _Optional[str] = ..., resource_id: _Optional[str] = ..., central_point: _Optional[str] = ..., approval_id: _Optional[str] = ..., history: _Optional[_Union[ChatHistory, _Mapping]] = ...) -> None: ...

class StreamChatResponse(_message.Message):
    __slots__ = ("step", "text", "tool_call", "tool_result", "citation", "warning", "suggestions", "done")
    STEP_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    TOOL_CALL_FIELD_NUMBER: _ClassVar[int]
    TOOL_RESULT_FIELD_NUMBER: _ClassVar[int]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    SUGGESTIONS_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    step: str
    text: str
    tool_call: ToolUse
    tool_result: ToolUse
    citation: _conversation_pb2.Citation
    warning: ChatWarning
    suggestions: _containers.RepeatedScalarFieldContainer[str]
    done: ChatResponse
    def __init__(self, step: _Optional[str] = ..., text: _Optional[str] = ..., tool_call: _Optional[_Union[ToolUse, _Mapping]] = ..., tool_result: _Optional[_Union[ToolUse, _Mapping]] = ..., citation: _Optional[_Union[_conversation_pb2.Citation, _Mapping]] = ..., warning: _Optional[_Union[ChatWarning, _Mapping]] = ..., suggestions: _Optional[_Iterable[str]] = ..., done: _Optional[_Union[ChatResponse, _Mapping]] = ...) -> None: ...

class VisitRequest(_message.Message):
    __slots__ = ("central_point_id", "message", "conversation_token", "resource_id")
    CENTRAL_POINT_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    central_point_id: str
    message: str
    conversation_token: str
    resource_id: str
    def __init__(self, central_point_id: _Optional[str] = ..., message: _Optional[str] = ..., conversation_token: _Optional[str] = ..., resource_id: _Optional[str] = ...) -> None: ...

class VisitResponse(_message.Message):
    __slots__ = ("reply", "conversation_token")
    REPLY_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_TOKEN_FIELD_NUMBER: _ClassVar[int]
    reply: ChatResponse
    conversation_token: str
    def __init__(self, reply: _Optional[_Union[ChatResponse, _Mapping]] = ..., conversation_token: _Optional[str] = ...) -> None: ...

class StreamVisitRequest(_message.Message):
    __slots__ = ("central_point_id", "message", "conversation_token", "resource_id")
    CENTRAL_POINT_ID_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RESOURCE_ID_FIELD_NUMBER: _ClassVar[int]
    central_point_id: str
    message: str
    conversation_token: str
    resource_id: str
    def __init__(self, central_point_id: _Optional[str] = ..., message: _Optional[str] = ..., conversation_token: _Optional[str] = ..., resource_id: _Optional[str] = ...) -> None: ...

class StreamVisitResponse(_message.Message):
    __slots__ = ("event", "conversation_token")
    EVENT_FIELD_NUMBER: _ClassVar[int]
    CONVERSATION_TOKEN_FIELD_NUMBER: _ClassVar[int]
    event: StreamChatResponse
    conversation_token: str
    def __init__(self, event: _Optional[_Union[StreamChatResponse, _Mapping]] = ..., conversation_token: _Optional[str] = ...) -> None: ...
