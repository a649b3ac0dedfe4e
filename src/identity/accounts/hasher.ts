import { availableParallelism } from 'node:os';
import { hash, verify } from '@node-rs/argon2';
import pLimit from 'p-limit';
import { invalidField, serverBusy } from '../../platform/errors.js';
import { Lanes } from '../../platform/lanes.js';
import { networkOf } from '../../rpc/address.js';
import type { Call } from '../../rpc/call.js';

/** Argon2id, the library's default, at OWASP's recommended cost. */
const cost = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };
/** Has no known password, and takes as long to check as any other. */
const decoy = `$argon2id$v=19$m=${cost.memoryCost},t=${cost.timeCost},p=${cost.parallelism}$${'A'.repeat(22)}$${'A'.repeat(43)}`;
const maxWaiting = 500;
const [minLength, maxLength] = [8, 128];

/** Whether a password is that of a hash. With no hash it says no, but no sooner. */
export type Matches = (hash: string | undefined, password: string) => Promise<boolean>;

/** Hashes passwords off the main thread, so few at once that a core and a thread of Node's pool stay free. */
export class PasswordHasher {
  readonly #slots = pLimit(Math.min(Math.max(availableParallelism() - 1, 1), 3));
  /** No limiter stands before new passwords, so one organization's may take only two places in the queue. */
  readonly #lanes = new Lanes(2, maxWaiting, 'new passwords');

  /**
   * Refuses a password that breaks the rules or is one of `earlier`, and hashes any other.
   * @param field names it in the request
   */
  async hashNew(
    call: Call,
    field: string,
    password: string,
    earlier: readonly string[] = [],
  ): Promise<string> {
    refuseWeak(field, password);
    return this.#lanes.run(call.identified?.organizationId ?? networkOf(call.address), async () => {
      for (const old of earlier) {
        if (await this.inTurn((matches) => matches(old, password)))
          throw invalidField(field, 'is one of your last 10 passwords. Choose another.', 'PASSWORD_REUSED');
      }
      return this.inTurn(() => hash(normalize(password), cost));
    });
  }

  inTurn<T>(work: (matches: Matches) => Promise<T>): Promise<T> {
    if (this.#slots.pendingCount >= maxWaiting) throw serverBusy('passwords to check');
    return this.#slots(work, matches);
  }
}

const matches: Matches = async (stored, password) =>
  (await verify(stored ?? decoy, normalize(password))) && stored !== undefined;

/** Keyboards differ in how they compose an accented letter. */
function normalize(password: string): string {
  return password.normalize('NFKC');
}

export function refuseWeak(field: string, password: string): void {
  const problem = findWeakness(normalize(password));
  if (problem) throw invalidField(field, problem, 'PASSWORD_WEAK');
}

function findWeakness(password: string): string | undefined {
  const { length } = [...password];
  if (length < minLength || length > maxLength)
    return `has ${length} characters; it needs ${minLength} to ${maxLength}.`;
  const lacks = [
    !/[A-Z]/.test(password) && 'a capital letter (A-Z)',
    !/[a-z]/.test(password) && 'a small letter (a-z)',
    !/\d/.test(password) && 'a digit',
  ].filter(Boolean);
  return lacks.length > 0 ? `needs ${lacks.join(' and ')}.` : undefined;
}
