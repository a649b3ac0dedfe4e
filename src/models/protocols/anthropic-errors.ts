import type { ApiError } from '../../platform/errors.js';
import type { RequestHeaders } from '../../rpc/exchange.js';
import type { Answer } from '../../rpc/http/route.js';
import { retryHeadersOf, statusOf } from './refusals.js';

const typesByStatus: Record<number, string> = {
  401: 'authentication_error',
  403: 'permission_error',
  404: 'not_found_error',
  413: 'request_too_large',
  429: 'rate_limit_error',
  504: 'timeout_error',
  529: 'overloaded_error',
};

export function toAnthropicError(error: ApiError, _: RequestHeaders, requestId: string): Answer {
  const status = statusOf(error) === 503 ? 529 : statusOf(error);
  const type = typesByStatus[status] ?? (status >= 500 ? 'api_error' : 'invalid_request_error');
  // Its clients look for these words, and then shorten the conversation.
  const lead = error.reason === 'MODEL_INPUT_TOO_LONG' ? 'prompt is too long. ' : '';
  return {
    status,
    headers: { 'content-type': 'application/json', 'request-id': requestId, ...retryHeadersOf(error) },
    body: JSON.stringify({
      type: 'error',
      error: { type, message: lead + error.message, code: error.reason.toLowerCase() },
      request_id: requestId,
    }),
  };
}
