import { type Timestamp, timestampFromMs } from '@bufbuild/protobuf/wkt';
import { newUnorderedId } from '../platform/ids.js';

/** What a publisher is told. */
export interface Published {
  readonly messageIds: string[];
  readonly timestamp: Timestamp;
  /** How many messages of the channel the sender can see. */
  readonly messageCount: number;
}

// The ids of a publish differ only in their last three digits, and begin with its time. So one id is all that
// has to be kept to answer it again, however many messages it had.

export function newPublishId(): string {
  return newUnorderedId().slice(0, -3);
}

export function messageIdsOf(publishId: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => publishId + index.toString(16).padStart(3, '0'));
}

export function timestampOf(publishId: string): Timestamp {
  return timestampFromMs(Number.parseInt(publishId.slice(0, 8) + publishId.slice(9, 13), 16));
}
