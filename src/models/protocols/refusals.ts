import { Code } from '@connectrpc/connect';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import type { ApiError, Reason } from '../../platform/errors.js';

/** Where the vendors have another status than the error's code leads to. */
const statuses: Partial<Record<Reason, number>> = {
  MODEL_NOT_CONFIGURED: 404,
  MODEL_KEY_REFUSED: 502,
  REQUEST_TOO_LARGE: 413,
  UNIMPLEMENTED: 404,
};

export function statusOf({ code, reason }: ApiError): number {
  return statuses[reason] ?? codeToHttpStatus(code);
}

/** The official clients retry every 429 and 5xx unless they are told not to. */
export function retryHeadersOf({ code, reason, details }: ApiError): Record<string, string> {
  const isFutile =
    reason === 'MODEL_KEY_REFUSED' || (code === Code.ResourceExhausted && details.retryAfterMs === undefined);
  return isFutile ? { 'x-should-retry': 'false' } : {};
}
