import { Code } from '@connectrpc/connect';
import { ApiError, catalogue, type Reason, shorten } from '../../platform/errors.js';
import type { Failure } from '../runs/run.js';

const congestion: readonly Reason[] = ['BUDGET_EXCEEDED', 'CAP_REACHED', 'SERVER_BUSY', 'STORE_UNAVAILABLE'];
const finalReasons: readonly Reason[] = [
  'APPROVAL_DENIED',
  'APPROVAL_EXPIRED',
  'BUDGET_EXCEEDED',
  'PRICE_UNKNOWN',
  'RUN_TIMED_OUT',
];
/** A rate limit of an hour or more is a quota, and not worth a run's place on its node. */
const maxRateWaitMs = 60_000;

/** The leg ends, and a later one goes on from what is stored. It passes through stages and steps, and fails none. */
export class Suspension extends Error {
  override readonly name = 'Suspension';
}

export function toFailure({ reason, message }: Failure): Failure {
  return { reason, message: shorten(message, 1000) };
}

/** A refusal of rights, a budget or an approval, or the total timeout. Nothing is tried again after one, or in its place. */
export function isFinal({ reason }: Failure): boolean {
  return (
    [Code.Unauthenticated, Code.PermissionDenied].includes(catalogue[reason]) || finalReasons.includes(reason)
  );
}

/** How long to wait, if only other work stands in the way. That is no failure, and uses no retry. */
export function congestionMs({ reason, details }: ApiError): number | undefined {
  const isBrief = reason === 'RATE_LIMITED' && Number(details.retryAfterMs) <= maxRateWaitMs;
  return isBrief || congestion.includes(reason) ? details.retryAfterMs : undefined;
}

export function isForbidden(error: unknown): boolean {
  return error instanceof ApiError && ['PERMISSION_MISSING', 'POLICY_DENIED'].includes(error.reason);
}
