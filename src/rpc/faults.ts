import { create, type DescMessage, type MessageInitShape } from '@bufbuild/protobuf';
import { durationFromMs } from '@bufbuild/protobuf/wkt';
import { BadRequestSchema, ErrorInfoSchema, RetryInfoSchema } from '../../gen/google/rpc/error_details_pb.js';
import { isOutage } from '../platform/database/faults.js';
import { ApiError, formatCount, storeUnavailable } from '../platform/errors.js';
import { keysMissing } from '../platform/secrets/keyring.js';

/** What the caller is told of anything thrown. An inner cause is kept for the log alone. */
export function toApiError(error: unknown, requestId: string): ApiError {
  if (error instanceof ApiError) return error;
  if (isOutage(error)) return storeUnavailable('PostgreSQL', error);
  // This node's first key was retired by a rotation on another.
  if (Object(error).constraint === 'sealed_with_known_key') return keysMissing();
  return new ApiError(
    'INTERNAL',
    `The server failed. Its log has the cause, under the request id ${requestId}.`,
    {
      cause: error,
    },
  );
}

export function credentialMissing(): ApiError {
  return new ApiError(
    'CREDENTIAL_MISSING',
    'This call needs a credential. Send "authorization: Bearer <API key or access token>" or "x-api-key: <API key>".',
  );
}

export function tooLarge(finding: string, maxBytes: number): ApiError {
  return new ApiError(
    'REQUEST_TOO_LARGE',
    `The request ${finding}; the limit is ${formatCount(maxBytes)} bytes.`,
  );
}

export function cancelled(): ApiError {
  return new ApiError('CANCELLED', 'The caller cancelled the call.');
}

export function deadlineExceeded(): ApiError {
  return new ApiError('DEADLINE_EXCEEDED', 'The deadline that the caller set has passed.');
}

export function serverStopping(): ApiError {
  return new ApiError('SERVER_STOPPING', 'This node is stopping. Connect again.', { retryAfterMs: 1000 });
}

/** The `google.rpc` messages that travel with an error. */
export function detailsOf({ reason, details: { metadata, violations, retryAfterMs } }: ApiError) {
  const fieldViolations = violations?.map(({ field, problem }) => ({
    field,
    description: `${field} ${problem}`,
  }));
  return [
    detail(ErrorInfoSchema, { reason, domain: 'mandate', metadata }),
    ...(fieldViolations ? [detail(BadRequestSchema, { fieldViolations })] : []),
    ...(retryAfterMs === undefined
      ? []
      : [detail(RetryInfoSchema, { retryDelay: durationFromMs(retryAfterMs) })]),
  ];
}

function detail<Schema extends DescMessage>(desc: Schema, init: MessageInitShape<Schema>) {
  return { desc, value: create(desc, init) };
}
