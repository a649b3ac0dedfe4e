import type pg from 'pg';
import { runBatch } from './batch.js';

const maxKept = 400;
const maxTextLength = 8000;
/** A plan for given values looks a value up in a list by its hash, and a general plan reads the list for each row. */
const maxListLength = 100;
/**
 * A statement that has run for this long in all is prepared anew, so a plan that its tables have outgrown does little harm.
 * PostgreSQL plans the first five runs for their own values, and only then may turn to a general plan.
 */
const planLifeMs = 100;
/** One that took that long in a single run is planned for its own values for this long, since its cost may depend on them. */
const distrustMs = 600_000;

type Callback = (error: unknown, result?: pg.QueryResult) => void;

interface Kept {
  readonly name: string;
  spentMs: number;
  distrustedUntil: number;
}

/** Keeps a connection's recent statements prepared, DBOS's among them. In PGlite, planning is half of a short one's time. */
export function keepPlans(client: pg.ClientBase): void {
  const passOn = client.query.bind(client) as (...args: unknown[]) => unknown;
  /** The longest unused comes first. */
  const statements = new Map<string, Kept>();
  const parsed = new Set<string>();

  function keep(text: string): Kept {
    const kept = statements.get(text) ?? { name: freeName(), spentMs: 0, distrustedUntil: 0 };
    statements.delete(text);
    statements.set(text, kept);
    return kept;
  }

  function freeName(): string {
    const [oldest] = statements;
    if (!oldest || statements.size < maxKept) return `k${statements.size}`;
    const [text, { name }] = oldest;
    statements.delete(text);
    parsed.delete(name);
    return name;
  }

  async function run(text: string, values: unknown[]): Promise<pg.QueryResult> {
    const kept = keep(text);
    const startedAt = performance.now();
    let isSound = false;
    try {
      const result = await runBatch(client, parsed, [{ text, values, name: kept.name }]);
      isSound = true;
      return result;
    } finally {
      const now = performance.now();
      kept.spentMs += now - startedAt;
      if (now - startedAt > planLifeMs) kept.distrustedUntil = now + distrustMs;
      if (!isSound || kept.spentMs > planLifeMs || now < kept.distrustedUntil) {
        kept.spentMs = 0;
        parsed.delete(kept.name);
      }
    }
  }

  function query(text: unknown, values: unknown, callback?: Callback): unknown {
    if (typeof text !== 'string' || !Array.isArray(values) || !isWorthKeeping(text, values))
      return passOn(text, values, callback);
    const running = run(text, values);
    return callback ? running.then((result) => callback(undefined, result), callback) : running;
  }

  client.query = query as pg.ClientBase['query'];
}

function isWorthKeeping(text: string, values: readonly unknown[]): boolean {
  if (text.length > maxTextLength) return false;
  // A text without values may hold several statements, which cannot be prepared, or one that has no plan.
  if (values.length === 0) return /^(\/\*.*?\*\/ )?\s*select\b[^;]*$/.test(text);
  return !values.some((value) => Array.isArray(value) && value.length > maxListLength);
}
