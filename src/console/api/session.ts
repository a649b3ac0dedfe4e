import { type DescMethod, getOption } from '@bufbuild/protobuf';
import { Code } from '@connectrpc/connect';
import { createContext, use } from 'react';
import { access } from '../../../gen/mandate/api/v1/options_pb.js';
import { AuthService, type WhoAmIResponse } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { call } from './calls.js';
import { hasCode } from './errors.js';
import { chooseOrganization, chosenOrganization, pinOrganization } from './transport.js';

export interface Session {
  readonly userId: string;
  readonly organizationId: string;
  has(permission: string): boolean;
  /** By the rule that the RPC declares. The server still decides. */
  may(method: DescMethod): boolean;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('Nobody is signed in.');
  return session;
}

export function toSession({ userId, organizationId, permissions }: WhoAmIResponse): Session {
  const has = (permission: string) => permissions.includes(permission);
  return {
    userId,
    organizationId,
    has,
    may(method) {
      const { allOf, anyOf } = getOption(method, access);
      return allOf.every(has) && (anyOf.length === 0 || anyOf.some(has));
    },
  };
}

/** Gives `null` if nobody is signed in. */
export async function findCaller(): Promise<WhoAmIResponse | null> {
  try {
    const caller = await call(AuthService.method.whoAmI, {});
    pinOrganization(caller.organizationId);
    return caller;
  } catch (error) {
    if (hasCode(error, Code.Unauthenticated)) return null;
    if (!chosenOrganization() || !hasCode(error, Code.PermissionDenied, Code.NotFound)) throw error;
    // It was someone else's choice, or the person has left it.
    chooseOrganization('');
    return findCaller();
  }
}

/** What open views must still send while they can. None may reject. */
export const lastSaves = new Set<() => Promise<unknown>>();

export async function signOut(): Promise<void> {
  await Promise.all([...lastSaves].map((save) => save()));
  await call(AuthService.method.logout, {});
  location.assign('/');
}

/** Loads the page anew, so that nothing of the last organization stays. */
export function switchOrganization(id: string): void {
  chooseOrganization(id);
  location.assign('/');
}
