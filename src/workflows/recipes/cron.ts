import { Cron } from 'croner';
import type { Schedule } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { invalidField, messageOf, quote, shorten } from '../../platform/errors.js';

/** Null if it never comes again. */
export function nextTime({ cron, timeZone }: Schedule, after: Date): Date | null {
  const times = new Cron(cron.trim(), { timezone: timeZone || 'UTC', mode: '5-or-6-parts' });
  return times.nextRun(after);
}

/** Refuses a schedule that cannot be read, or that never comes. */
export function firstTime(schedule: Schedule): Date {
  try {
    new Intl.DateTimeFormat('en', { timeZone: schedule.timeZone || 'UTC' });
  } catch {
    throw invalidField(
      'schedule.time_zone',
      `is ${quote(schedule.timeZone)}, which is no time zone. Use a name such as Europe/Berlin.`,
    );
  }
  const refusal = (why: string) =>
    invalidField('schedule.cron', `${why}. Use five fields, such as "0 9 * * MON-FRI".`);
  // The library would take this for one date.
  if (schedule.cron.includes(':')) throw refusal('has a colon');
  let next: Date | null;
  try {
    next = nextTime(schedule, new Date());
  } catch (error) {
    throw refusal(`cannot be read: ${shorten(messageOf(error).replace(/^CronPattern: |\.$/g, ''), 200)}`);
  }
  if (!next) throw refusal('names a time that never comes');
  return next;
}
