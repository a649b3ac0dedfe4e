import { type Window, WindowSet } from '../platform/counters/counters.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { byPeriod, type PeriodInfo, periods } from './periods.js';
import type { RecordRow } from './queries.js';

/** For each period a number of calls, or -1 for no limit. */
export type Limits = Record<PeriodInfo['name'], number>;

export interface ScopeLimits {
  readonly scope: string;
  readonly limits: Limits;
  readonly recordIds: string[];
}

export interface LimitWindow extends Window {
  readonly scope: string;
  readonly period: PeriodInfo;
}

/** What one consumer's records allow. */
export class Allowance {
  readonly #windowsByEndpoint = new Map<Endpoint, WindowSet<LimitWindow>>();
  /** When a record next comes into force or goes out of it. */
  #changesAtMs = 0;

  constructor(
    /** The owner of the counters. */
    readonly owner: string,
    private readonly records: readonly RecordRow[],
    private readonly defaults: Limits,
  ) {}

  /** Sums, for each scope, the records in force at any moment from `fromMs` until before `untilMs`. */
  during(fromMs: number, untilMs: number): ScopeLimits[] {
    const inForce = this.records.filter((record) => startOf(record) < untilMs && endOf(record) > fromMs);
    const scopes = new Set(['', ...inForce.map(({ scope }) => scope).sort()]);
    return [...scopes].map((scope) => {
      const records = inForce.filter((record) => record.scope === scope);
      const limits = byPeriod('name', ({ name, column }) => {
        const values =
          records.length > 0 ? records.map((record) => Number(record[column])) : [this.defaults[name]];
        return values.reduce((sum, value) => sum + Math.max(value, 0), 0) || -1;
      });
      return { scope, limits, recordIds: records.map(({ id }) => id) };
    });
  }

  /** The windows of every scope now in force. */
  allWindows(): WindowSet<LimitWindow> {
    const now = Date.now();
    return toWindows(this.owner, this.during(now, now + 1));
  }

  /** The windows that a call of this RPC counts in now. */
  windowsFor(endpoint: Endpoint): WindowSet<LimitWindow> {
    const now = Date.now();
    if (now >= this.#changesAtMs) {
      this.#windowsByEndpoint.clear();
      const edges = this.records.flatMap((record) => [startOf(record), endOf(record)]);
      this.#changesAtMs = Math.min(...edges.filter((edge) => edge > now));
    }
    let windows = this.#windowsByEndpoint.get(endpoint);
    if (!windows) {
      const covering = ['', endpoint.method.parent.typeName, endpoint.name];
      const scopes = this.during(now, now + 1).filter(({ scope }) => covering.includes(scope));
      windows = toWindows(this.owner, scopes);
      this.#windowsByEndpoint.set(endpoint, windows);
    }
    return windows;
  }
}

/** A window for each period that has a limit, shortest period first. */
function toWindows(owner: string, scopes: readonly ScopeLimits[]): WindowSet<LimitWindow> {
  const windows = periods.flatMap((period) =>
    scopes.map(({ scope, limits }) => toWindow(scope, period, limits[period.name])),
  );
  return new WindowSet(
    owner,
    windows.filter(({ limit }) => limit > 0),
  );
}

export function toWindow(scope: string, period: PeriodInfo, limit: number): LimitWindow {
  return {
    name: scope ? `${scope}:${period.name}` : period.name,
    limit,
    lengthMs: period.lengthMs,
    scope,
    period,
  };
}

const startOf = (record: RecordRow) => record.starts_at?.getTime() ?? Number.NEGATIVE_INFINITY;
const endOf = (record: RecordRow) => record.ends_at?.getTime() ?? Number.POSITIVE_INFINITY;
