import type pg from 'pg';
import { runBatch } from './batch.js';

const maxKept = 400;
const maxTextLength = 8000;
/**
 * A statement that has run for this long in all is prepared anew. PostgreSQL plans the first five runs for their own
 * values, so a slow statement never gets a general plan, and a plan that its tables have outgrown does little harm.
 */
const planLifeMs = 100;

type Callback = (error: unknown, result?: pg.QueryResult) => void;

interface Kept {
  readonly name: string;
  spentMs: number;
}

/** Keeps a connection's recent statements prepared, DBOS's among them. In PGlite, planning is half of a short one's time. */
export function keepPlans(client: pg.ClientBase): void {
  const passOn = client.query.bind(client) as (...args: unknown[]) => unknown;
  /** The longest unused comes first. */
  const statements = new Map<string, Kept>();
  const parsed = new Set<string>();

  function keep(text: string): Kept {
    const kept = statements.get(text) ?? { name: freeName(), spentMs: 0 };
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
    const result = await runBatch(client, parsed, [{ text, values, name: kept.name }]);
    kept.spentMs += performance.now() - startedAt;
    if (kept.spentMs > planLifeMs) {
      kept.spentMs = 0;
      parsed.delete(kept.name);
    }
    return result;
  }

  function query(text: unknown, values: unknown, callback?: Callback): unknown {
    if (typeof text !== 'string' || !Array.isArray(values) || !isWorthKeeping(text, values))
      return passOn(text, values, callback);
    const running = run(text, values);
    return callback ? running.then((result) => callback(undefined, result), callback) : running;
  }

  client.query = query as pg.ClientBase['query'];
}

/** A text without values may hold several statements, which cannot be prepared, or one that has no plan. */
function isWorthKeeping(text: string, values: readonly unknown[]): boolean {
  return (
    text.length <= maxTextLength && (values.length > 0 || /^(\/\*.*?\*\/ )?\s*select\b[^;]*$/.test(text))
  );
}
