import { newId } from '../platform/ids.js';
import type { Caller } from './caller.js';

/** Who does something, and for whom, without their rights. It can be stored as JSON. */
export type Actor = Pick<
  Caller,
  'organizationId' | 'userId' | 'effectiveUserId' | 'consumerId' | 'consentId' | 'consentKeyId' | 'run'
> & {
  readonly key?: { readonly id: string } | undefined;
};

/** What charging and auditing need of a call. A `Call` is one, and a job makes its own. */
export interface Errand {
  readonly caller: Actor;
  readonly identified: Actor | undefined;
  readonly requestId: string;
  readonly address: string;
  readonly signal: AbortSignal;
  readonly visit?: string | undefined;
  readonly keepWatch?: (() => void) | undefined;
  throwIfAborted(): void;
}

export function actorOf({
  organizationId,
  userId,
  effectiveUserId,
  consumerId,
  consentId,
  key,
}: Actor): Actor {
  return { organizationId, userId, effectiveUserId, consumerId, consentId, key: key && { id: key.id } };
}

export function errandFor(actor: Actor, signal: AbortSignal): Errand {
  const throwIfAborted = () => signal.throwIfAborted();
  return { caller: actor, identified: actor, requestId: newId(), address: '', signal, throwIfAborted };
}
