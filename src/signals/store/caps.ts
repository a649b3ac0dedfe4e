import { ApiError, formatCount } from '../../platform/errors.js';

export function tooManyChannels(limit: number): ApiError {
  return capReached(
    'channels',
    limit,
    `The organization has ${formatCount(limit)} channels, which is the limit. Delete one, or let one expire.`,
  );
}

export function tooManyBytes(bytes: number, limit: number): ApiError {
  return capReached(
    'signal_bytes',
    limit,
    `The organization's channels would hold ${formatCount(bytes)} bytes; the limit is ${formatCount(limit)}. Delete a channel, or let one expire.`,
  );
}

export function tooManyStreams(limit: number): ApiError {
  return capReached(
    'streams',
    limit,
    `The organization has ${formatCount(limit)} open streams, which is the limit. Close one first.`,
  );
}

export function tooManyReceipts(limit: number): ApiError {
  return capReached(
    'signal_keys',
    limit,
    `The organization's recent publishes have ${formatCount(limit)} idempotency keys, which is the limit. Publish in batches, or wait.`,
  );
}

function capReached(cap: string, limit: number, message: string): ApiError {
  return new ApiError('CAP_REACHED', message, { metadata: { cap, limit: String(limit) } });
}
