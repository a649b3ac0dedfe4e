import { Period } from '../../gen/mandate/limits/v1/rate_limit_pb.js';

const dayMs = 86_400_000;

/** Shortest first. `field` and `column` name a period's limit in the API and in the database. */
export const periods = [
  { name: 'second', field: 'perSecond', column: 'per_second', value: Period.SECOND, lengthMs: 1000 },
  { name: 'minute', field: 'perMinute', column: 'per_minute', value: Period.MINUTE, lengthMs: 60_000 },
  { name: 'hour', field: 'perHour', column: 'per_hour', value: Period.HOUR, lengthMs: 3_600_000 },
  { name: 'day', field: 'perDay', column: 'per_day', value: Period.DAY, lengthMs: dayMs },
  { name: 'week', field: 'perWeek', column: 'per_week', value: Period.WEEK, lengthMs: 7 * dayMs },
  { name: 'month', field: 'perMonth', column: 'per_month', value: Period.MONTH, lengthMs: 30 * dayMs },
] as const;

export const [second, , hour] = periods;

export type PeriodInfo = (typeof periods)[number];

/** An object with a value for each period, under one of its three names. */
export function byPeriod<Key extends 'name' | 'field' | 'column', T>(
  key: Key,
  valueFor: (period: PeriodInfo) => T,
): Record<PeriodInfo[Key], T> {
  return Object.fromEntries(periods.map((period) => [period[key], valueFor(period)])) as Record<
    PeriodInfo[Key],
    T
  >;
}
