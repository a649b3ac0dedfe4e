import { type Timestamp, timestampDate, timestampFromDate } from '@bufbuild/protobuf/wkt';

/** From a column to a field. */
export function toTimestamp(date: Date | null): Timestamp | undefined {
  return date ? timestampFromDate(date) : undefined;
}

/** From a field to a column. It rounds down, so that the last moment of 9999 stays in that year. */
export function toDate(timestamp: Timestamp | undefined): Date | null {
  return timestamp ? timestampDate({ ...timestamp, nanos: timestamp.nanos - (timestamp.nanos % 1e6) }) : null;
}
