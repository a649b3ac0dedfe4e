import { sql } from 'kysely';
import { selectOrganizationIds } from '../identity/index.js';
import type { Database } from '../platform/database/database.js';
import type { Call } from '../rpc/call.js';
import type { AccountRow } from './accounts/queries.js';
import { linesOf } from './entries/queries.js';

const maxDiscrepancies = 100;
const batchSize = 2000;
const noId = '00000000-0000-0000-0000-000000000000';

interface Comparison {
  readonly figure: string;
  readonly stored: string;
  readonly computed: string;
}

/**
 * Computes the ledger's figures again from its entries. No statement is long and nothing is locked: an account
 * is compared with its lines up to the last that was read with its balances, and those never change.
 */
export class Verification {
  readonly discrepancies: (Comparison & { resource: string })[] = [];
  accountCount = 0n;
  holdCount = 0n;
  entryCount = 0n;

  constructor(
    private readonly db: Database,
    private readonly call: Call,
  ) {}

  async run(): Promise<this> {
    const { spansOrganizations, organizationId } = this.call.caller;
    for await (const ids of spansOrganizations ? selectOrganizationIds(this.db) : [[organizationId]]) {
      for (const id of ids) {
        await this.#checkAccounts(id);
        await this.#checkHolds(id);
        await this.#checkTotals(id);
        await this.#checkSums(id);
      }
    }
    return this;
  }

  async #checkAccounts(organizationId: string): Promise<void> {
    type Row = AccountRow & { open_holds: string; last_line: string };
    for (let after: string | undefined = noId; after; ) {
      const { rows }: { rows: Row[] } = await sql<Row>`
        select *,
          (select coalesce(sum(amount - captured - released), 0) from holds where account_id = accounts.id and is_open) as open_holds,
          greatest(0, (select max(from_line) from entries where from_account_id = accounts.id),
            (select max(to_line) from entries where to_account_id = accounts.id)) as last_line
        from accounts where organization_id = ${organizationId} and id > ${after} order by id limit 200`.execute(
        this.db,
      );
      for (const account of rows) {
        await this.#checkLines(account);
        this.#compare(`account/${account.id}`, {
          figure: 'held by its open holds',
          stored: account.held,
          computed: account.open_holds,
        });
      }
      this.accountCount += BigInt(rows.length);
      after = rows.at(-1)?.id;
    }
  }

  async #checkLines({
    organization_id,
    id,
    available,
    held,
    line_count,
    last_line,
  }: AccountRow & { last_line: string }): Promise<void> {
    const [resource, before] = [`account/${id}`, String(BigInt(last_line) + 1n)];
    let sums = { available: '0', held: '0', count: '0', last: '0' };
    for (let isMore = last_line !== '0'; isMore; ) {
      this.call.throwIfAborted();
      const lines = linesOf(organization_id, id, { after: sums.last, before, limit: batchSize });
      const { rows } = await sql<typeof sums & { size: number; sent: number; wrong: string[] | null }>`
        with summed as (
          select *, ${sums.available}::numeric + sum(available_change) over (order by line) as true_available,
            ${sums.held}::numeric + sum(held_change) over (order by line) as true_held
          from (${lines}) lines)
        select ${sums.available}::numeric + coalesce(sum(available_change), 0) as available,
          ${sums.held}::numeric + coalesce(sum(held_change), 0) as held,
          ${sums.count}::bigint + count(*) as count, coalesce(max(line), 0) as last, count(*)::int as size,
          count(*) filter (where from_account_id = ${id})::int as sent,
          (select array[line::text, available || ' / ' || held, true_available || ' / ' || true_held] from summed
            where (available, held) <> (true_available, true_held) order by line limit 1) as wrong
        from summed`.execute(this.db);
      const [batch] = rows as [(typeof rows)[number]];
      const [line, stored = '', computed = ''] = batch.wrong ?? [];
      if (line) this.#note(resource, { figure: `available / held after line ${line}`, stored, computed });
      this.entryCount += BigInt(batch.sent);
      [sums, isMore] = [batch, batch.size === batchSize];
    }
    this.#compare(resource, { figure: 'available', stored: available, computed: sums.available });
    this.#compare(resource, { figure: 'held', stored: held, computed: sums.held });
    this.#compare(resource, { figure: 'number of lines', stored: line_count, computed: sums.count });
  }

  async #checkHolds(organizationId: string): Promise<void> {
    type Row = Record<
      'id' | 'amount' | 'captured' | 'released' | 'of_holds' | 'of_captures' | 'of_releases',
      string
    >;
    for (let after: string | undefined = noId; after; ) {
      this.call.throwIfAborted();
      const { rows }: { rows: Row[] } = await sql<Row>`
        select id, amount, captured, released, sums.*
        from (select * from holds where organization_id = ${organizationId} and id > ${after} order by id limit ${batchSize}) batch,
          lateral (
            select coalesce(sum(entries.amount) filter (where purpose = 'hold'), 0) as of_holds,
              coalesce(sum(entries.amount) filter (where purpose = 'capture'), 0) as of_captures,
              coalesce(sum(entries.amount) filter (where purpose in ('release', 'expiry')), 0) as of_releases
            from entries where hold_id = batch.id) sums
        order by id`.execute(this.db);
      for (const hold of rows) {
        const resource = `hold/${hold.id}`;
        this.#compare(resource, { figure: 'amount', stored: hold.amount, computed: hold.of_holds });
        this.#compare(resource, { figure: 'captured', stored: hold.captured, computed: hold.of_captures });
        this.#compare(resource, { figure: 'released', stored: hold.released, computed: hold.of_releases });
      }
      this.holdCount += BigInt(rows.length);
      after = rows.at(-1)?.id;
    }
  }

  async #checkTotals(organizationId: string): Promise<void> {
    type Row = Record<'consent_id' | 'currency' | 'used' | 'computed', string>;
    for (
      let after: Pick<Row, 'consent_id' | 'currency'> | undefined = { consent_id: noId, currency: '' };
      after;
    ) {
      this.call.throwIfAborted();
      const { rows }: { rows: Row[] } = await sql<Row>`
        select consent_id, currency, used, (
          select coalesce(sum(case when purpose = 'hold' then holds.amount - holds.released else entries.amount end), 0)
          from entries join accounts on accounts.id = from_account_id
            left join holds on (holds.organization_id, holds.id) = (entries.organization_id, hold_id)
          where entries.consent_id = totals.consent_id and accounts.currency = totals.currency
            and (purpose in ('transfer', 'hold') or purpose = 'capture' and holds.consent_id is distinct from totals.consent_id)
        ) as computed
        from consent_totals totals
        where organization_id = ${organizationId} and (consent_id, currency) > (${after.consent_id}, ${after.currency})
        order by consent_id, currency limit 200`.execute(this.db);
      for (const { consent_id, currency, used, computed } of rows)
        this.#compare(`consent/${consent_id}`, { figure: `used of ${currency}`, stored: used, computed });
      after = rows.at(-1);
    }
  }

  async #checkSums(organizationId: string): Promise<void> {
    const { rows } = await sql<{ currency: string; sum: string }>`
      select currency, sum(available + held) from accounts where organization_id = ${organizationId} group by 1`.execute(
      this.db,
    );
    for (const { currency, sum } of rows)
      this.#compare(`currency/${currency}`, { figure: 'sum of all balances', stored: sum, computed: '0' });
  }

  #compare(resource: string, comparison: Comparison): void {
    const plain = (figure: string) => (figure.includes('.') ? figure.replace(/\.?0+$/, '') : figure);
    if (plain(comparison.stored) !== plain(comparison.computed)) this.#note(resource, comparison);
  }

  #note(resource: string, comparison: Comparison): void {
    if (this.discrepancies.length < maxDiscrepancies) this.discrepancies.push({ resource, ...comparison });
  }
}
