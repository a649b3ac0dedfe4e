import { ApiError } from '../../platform/errors.js';
import { type Caller, refuseConsent } from '../../rpc/caller.js';

/** `deed` finishes "It cannot …". */
export function requireUnconfined(caller: Caller, deed: string): void {
  refuseConsent(caller, deed);
  if (!caller.isConfined) return;
  throw new ApiError(
    'CREDENTIAL_CONFINED',
    `This credential came through an organization's provider or application, so it cannot ${deed}. Sign in with a password or one of the system's providers.`,
  );
}

/** For what no permission names, so that a narrowed key cannot have listed it. */
export function requireUnnarrowed({ limit }: Caller, deed: string): void {
  if (!limit) return;
  throw new ApiError(
    'CREDENTIAL_NARROWED',
    `This key is narrowed, so it cannot ${deed}. Sign in, or use a full key.`,
  );
}

/** Gives the caller's login. `deed` finishes "Only a login can …". */
export function requireLogin({ loginId }: Caller, deed: string): string {
  if (loginId) return loginId;
  throw new ApiError(
    'LOGIN_REQUIRED',
    `Only a login can ${deed}, and this credential is none. Sign in first.`,
  );
}

/** For what gives lasting control of the account, which a leaked key or an organization's provider must not get. */
export function requireOwnLogin(caller: Caller, deed: string): string {
  requireUnconfined(caller, deed);
  return requireLogin(caller, deed);
}
