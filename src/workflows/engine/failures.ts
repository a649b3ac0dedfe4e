import { Code } from '@connectrpc/connect';
import { ApiError, catalogue, type Reason, shorten } from '../../platform/errors.js';
import type { Failure } from '../runs/run.js';

const congestion: readonly Reason[] = ['BUDGET_EXCEEDED', 'CAP_REACHED', 'SERVER_BUSY', 'STORE_UNAVAILABLE'];
const exhaustion: readonly Reason[] = ['BUDGET_EXCEEDED', 'PRICE_UNKNOWN', 'RUN_TIMED_OUT'];

/** The leg ends, and a later one goes on from what is stored. It passes through stages and steps, and fails none. */
export class Suspension extends Error {
  override readonly name = 'Suspension';
}

export function toFailure({ reason, message }: Failure): Failure {
  return { reason, message: shorten(message, 1000) };
}

/** A refusal of rights, a consent or a budget, or the total timeout. Nothing is tried again after one, or in its place. */
export function isFinal({ reason }: Failure): boolean {
  return (
    [Code.Unauthenticated, Code.PermissionDenied].includes(catalogue[reason]) || exhaustion.includes(reason)
  );
}

/** How long to wait, if only other work stands in the way. That is no failure, and uses no retry. */
export function congestionMs({ reason, details }: ApiError): number | undefined {
  return congestion.includes(reason) ? details.retryAfterMs : undefined;
}

export function isForbidden(error: unknown): boolean {
  return error instanceof ApiError && ['PERMISSION_MISSING', 'POLICY_DENIED'].includes(error.reason);
}
