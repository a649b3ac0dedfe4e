import { sql } from 'kysely';
import type { Transaction } from '../../platform/database/database.js';
import { prepared } from '../../platform/database/round-trips.js';
import { ApiError } from '../../platform/errors.js';
import { newUnorderedId } from '../../platform/ids.js';
import type { Caller } from '../../rpc/caller.js';
import { type Denomination, formatAmount, maxWholeDigits } from '../amounts.js';

export type Purpose = 'deposit' | 'withdrawal' | 'transfer' | 'hold' | 'capture' | 'release' | 'expiry';

/** An entry that has been checked as far as it can be without its balances. */
export interface Draft {
  readonly purpose: Purpose;
  readonly denomination: Denomination;
  /** Null for all that remains of the hold. */
  readonly amount: string | null;
  readonly from_account_id: string;
  readonly to_account_id: string;
  readonly hold_id?: string | null;
  readonly settlement_id?: string | null;
  readonly description: string;
  /** The caller may not read the paying account, so a refusal must not give its balance. */
  readonly hidesBalance?: boolean;
  readonly ttl_seconds?: number | undefined;
}

/** An entry as it is stored. */
export interface Entry extends Draft {
  readonly id: string;
  readonly amount: string;
  readonly actor_user_id: string | null;
  readonly effective_user_id: string | null;
  readonly consent_id: string | null;
  readonly created_at: Date;
}

/** An entry, with its hold's figures after it. */
export interface Posted extends Entry {
  readonly captured: string;
  readonly released: string;
  readonly remaining: string;
  readonly expires_at: Date | null;
}

type Outcome = Pick<Posted, 'amount' | 'created_at' | 'captured' | 'released' | 'remaining' | 'expires_at'>;

/**
 * Posts entries, all or none.
 * @param caller absent for what the server does by itself
 */
export async function post<const Drafts extends readonly Draft[]>(
  trx: Transaction,
  organizationId: string,
  caller: Caller | undefined,
  drafts: Drafts,
): Promise<{ [Index in keyof Drafts]: Posted }> {
  const by = {
    actor_user_id: caller?.userId ?? null,
    effective_user_id: caller?.effectiveUserId ?? null,
    consent_id: caller?.consentId ?? null,
  };
  const entries = drafts.map((draft) => ({ ...draft, id: newUnorderedId() }));
  const holdIds = drafts.flatMap(({ purpose, hold_id }) => (hold_id && purpose !== 'hold' ? hold_id : []));
  const accountIds = new Set(drafts.flatMap((draft) => [draft.from_account_id, draft.to_account_id]));
  const { rows } = await prepared(sql<Outcome>`
    select posted as amount, posted_at as created_at, hold_captured as captured, hold_released as released,
      hold_remaining as remaining, hold_expires_at as expires_at
    from post_entries(${organizationId}, ${by.actor_user_id}, ${by.effective_user_id}, ${by.consent_id},
      ${holdIds}, ${[...accountIds]}, ${JSON.stringify(entries.map((entry) => ({ ...entry, denomination: undefined })))})`)
    .execute(trx)
    .catch((error) => Promise.reject(explain(error, drafts)));
  return rows.map((row, index) => ({ ...entries[index], ...by, ...row })) as {
    [Index in keyof Drafts]: Posted;
  };
}

/** Puts the database's refusal into words. */
function explain(error: unknown, drafts: readonly Draft[]): unknown {
  const { code, constraint, message, detail = '' }: Record<string, string | undefined> = Object(error);
  if (constraint === 'accounts_not_overflowing')
    return new ApiError(
      'BALANCE_TOO_LARGE',
      `The receiving account's balance would have more than ${maxWholeDigits} digits before the point.`,
    );
  const [index, figure = ''] = detail.split(' ');
  const draft = code === 'MDT01' ? drafts[Number(index)] : undefined;
  if (!draft) return error;
  const { purpose, denomination, hold_id, from_account_id } = draft;
  const [there, asked] = [figure, draft.amount ?? ''].map(
    (amount) => `${formatAmount(amount, denomination)} ${denomination.currency}`,
  );
  const metadata = {
    resource: hold_id && purpose !== 'hold' ? `hold/${hold_id}` : `account/${from_account_id}`,
  };
  switch (message) {
    case 'expired':
      return new ApiError('HOLD_EXPIRED', `The hold ${hold_id} has expired. Make a new one.`, { metadata });
    case 'available':
      return new ApiError(
        'INSUFFICIENT_FUNDS',
        draft.hidesBalance
          ? `The account has less than ${asked} available.`
          : `The account has ${there} available, which is less than ${asked}.`,
        { metadata },
      );
    case 'total':
      return new ApiError(
        'CONSENT_TOTAL_EXCEEDED',
        `The consent has ${there} left of its total, which is less than ${asked}. Ask the user for another.`,
        { metadata },
      );
    default: {
      const finding = draft.amount ? `${there} remaining, which is less than ${asked}` : 'nothing remaining';
      return new ApiError(
        purpose === 'capture' ? 'CAPTURE_EXCEEDS_HOLD' : 'RELEASE_EXCEEDS_HOLD',
        `The hold ${hold_id} has ${finding}.`,
        { metadata },
      );
    }
  }
}
