import { randomUUID } from 'node:crypto';
import { v7 } from 'uuid';

const uuidPattern = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i;

/** A UUIDv7. Those from one process rise strictly, so an order by id is an order by age. */
export function newId(): string {
  return v7();
}

/** A UUIDv7 for a hot path: it draws on a pool of random bytes, and is in no order within a millisecond. */
export function newUnorderedId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export function isUuid(text: string): boolean {
  return uuidPattern.test(text);
}
