import { type Timestamp, timestampFromMs } from '@bufbuild/protobuf/wkt';

const dayMs = 86_400_000;

/** In UTC, as the server's days are. Today is the last. */
const firstDayMs = (count: number) => (Math.floor(Date.now() / dayMs) - count + 1) * dayMs;

export const startOfLastDays = (count: number): Timestamp => timestampFromMs(firstDayMs(count));

export function lastDays(count: number): string[] {
  return Array.from({ length: count }, (_, index) =>
    new Date(firstDayMs(count) + index * dayMs).toISOString().slice(0, 10),
  );
}
