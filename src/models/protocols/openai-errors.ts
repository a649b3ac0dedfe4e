import type { ApiError, Reason } from '../../platform/errors.js';
import type { Answer } from '../../rpc/http/route.js';
import { retryHeadersOf, statusOf } from './refusals.js';

/** Where OpenAI has a code of its own. Otherwise the code is the reason, in small letters. */
const special: Partial<Record<Reason, { code: string; type?: string }>> = {
  BUDGET_EXCEEDED: { code: 'insufficient_quota', type: 'insufficient_quota' },
  RATE_LIMITED: { code: 'rate_limit_exceeded' },
  MODEL_RATE_LIMITED: { code: 'rate_limit_exceeded' },
  CREDENTIAL_INVALID: { code: 'invalid_api_key' },
  MODEL_NOT_CONFIGURED: { code: 'model_not_found' },
  MODEL_INPUT_TOO_LONG: { code: 'context_length_exceeded' },
  UNIMPLEMENTED: { code: 'unknown_url' },
};

/** The fields that OpenAI has other names for. */
const params: [RegExp, string][] = [
  [/^request\.max_output_tokens/, 'max_tokens'],
  [/^request\./, ''],
  [/^texts/, 'input'],
  [/^message$/, 'messages'],
  [/^required_tool/, 'tool_choice'],
  [/^json_output/, 'response_format'],
  [/\]\.(text|parts)/, '].content'],
  [/_json$/, ''],
];

export function toOpenAiError(refusal: ApiError): Answer {
  const [{ reason, message, details }, status] = [refusal, statusOf(refusal)];
  const type = status >= 500 ? 'server_error' : status === 429 ? 'rate_limit_error' : 'invalid_request_error';
  const field = details.violations?.[0]?.field;
  const param = field && params.reduce((name, [ours, theirs]) => name.replace(ours, theirs), field);
  const error = {
    message: field && param ? message.replace(field, () => param) : message,
    type,
    param: param ?? null,
    code: reason.toLowerCase(),
    ...special[reason],
  };

  return {
    status,
    headers: { 'content-type': 'application/json', ...retryHeadersOf(refusal) },
    body: JSON.stringify({ error }),
  };
}
