import { Code } from '@connectrpc/connect';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import type { ApiError, Reason } from '../../platform/errors.js';
import type { Answer } from '../../rpc/http/route.js';

/** Where OpenAI has a status or a code of its own. Otherwise the code is the reason, in small letters. */
const special: Partial<Record<Reason, { status?: number; code?: string; type?: string }>> = {
  BUDGET_EXCEEDED: { code: 'insufficient_quota', type: 'insufficient_quota' },
  RATE_LIMITED: { code: 'rate_limit_exceeded' },
  MODEL_RATE_LIMITED: { code: 'rate_limit_exceeded' },
  CREDENTIAL_INVALID: { code: 'invalid_api_key' },
  MODEL_NOT_CONFIGURED: { status: 404, code: 'model_not_found' },
  MODEL_INPUT_TOO_LONG: { code: 'context_length_exceeded' },
  MODEL_KEY_REFUSED: { status: 502 },
  REQUEST_TOO_LARGE: { status: 413 },
  UNIMPLEMENTED: { status: 404, code: 'unknown_url' },
};

/** The fields that OpenAI has other names for. */
const params: [RegExp, string][] = [
  [/^request\./, ''],
  [/^max_output_tokens/, 'max_tokens'],
  [/^texts/, 'input'],
  [/^required_tool/, 'tool_choice'],
  [/^json_output/, 'response_format'],
  [/\]\.(text|parts)/, '].content'],
  [/_json$/, ''],
];

export function toOpenAiError({ code, reason, message, details }: ApiError): Answer {
  const { status = codeToHttpStatus(code), ...names } = special[reason] ?? {};
  const type = status >= 500 ? 'server_error' : status === 429 ? 'rate_limit_error' : 'invalid_request_error';
  const field = details.violations?.[0]?.field;
  const param = field && params.reduce((name, [ours, theirs]) => name.replace(ours, theirs), field);
  const error = {
    message: field && param ? message.replace(field, () => param) : message,
    type,
    param: param ?? null,
    code: reason.toLowerCase(),
    ...names,
  };
  // The official clients retry every 429 and 5xx unless they are told not to.
  const isFutile =
    reason === 'MODEL_KEY_REFUSED' || (code === Code.ResourceExhausted && details.retryAfterMs === undefined);
  return {
    status,
    headers: { 'content-type': 'application/json', ...(isFutile && { 'x-should-retry': 'false' }) },
    body: JSON.stringify({ error }),
  };
}
