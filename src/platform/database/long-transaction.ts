import type pg from 'pg';

/** Runs a statement, and gives its rows. */
export type Run = <Row extends pg.QueryResultRow>(text: string, values?: unknown[]) => Promise<Row[]>;

const timeoutMs = 3_600_000;

/** For work on the whole database, which the time limits of a call would end. */
export async function inLongTransaction<T>(
  pool: pg.Pool,
  work: (run: Run) => Promise<T>,
  mode = '',
): Promise<T> {
  const client = await pool.connect();
  const run: Run = async (text, values) => {
    const query = { text, values, query_timeout: timeoutMs };
    return (await client.query(query)).rows;
  };
  try {
    await run(`begin ${mode}`);
    await run('set local statement_timeout = 0');
    await run(`set local idle_in_transaction_session_timeout = ${timeoutMs}`);
    const result = await work(run);
    await run('commit');
    return result;
  } catch (error) {
    await run('rollback').catch(() => {});
    throw error;
  } finally {
    client.release();
  }
}

export async function hasTable(run: Run, name: string): Promise<boolean> {
  return (await run('select where to_regclass($1) is not null', [name])).length > 0;
}
