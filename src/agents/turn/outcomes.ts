// What a journal holds of tools, for those who take a turn up again or give its task to another.
import type { Cited } from './report.js';

export interface Outcome {
  readonly text: string;
  readonly failed: boolean;
  readonly passages: readonly Cited[];
  /** The tool's name and its arguments. */
  readonly call?: string;
  /** A person has decided on this one call, so it is not made anew. */
  readonly isDecided?: boolean;
}

type Entry = readonly [key: string, value: unknown];

const isOutcome = (entry: Entry): entry is readonly [string, Outcome] => /^\d+ tool /.test(entry[0]);

function outcomesIn(stored: string): Outcome[] {
  return (JSON.parse(stored) as Entry[]).filter(isOutcome).map(([, outcome]) => outcome);
}

/** The calls that have succeeded. */
export function callsIn(stored: string): string[] {
  return outcomesIn(stored).flatMap(({ call, failed }) => (call && !failed ? [call] : []));
}

/** Also those that can no longer be read, since later replies may hold their text. */
export function fileIdsIn(stored: string): string[] {
  return outcomesIn(stored).flatMap(({ passages }) => passages.map(({ fileId }) => fileId));
}

/** Has the calls that failed after a model's last reply be made again. */
export function withoutLastFailures(stored: string): string {
  const entries: Entry[] = JSON.parse(stored);
  const lastReply = entries.findLastIndex(([key]) => /^\d+ model /.test(key));
  return JSON.stringify(
    entries.filter(
      (entry, index) => !(index > lastReply && isOutcome(entry) && entry[1].failed && !entry[1].isDecided),
    ),
  );
}
