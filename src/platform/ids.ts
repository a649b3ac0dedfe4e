import { v7 } from 'uuid';

const uuidPattern = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i;

/** A UUIDv7. Those from one process rise strictly, so an order by id is an order by age. */
export function newId(): string {
  return v7();
}

export function isUuid(text: string): boolean {
  return uuidPattern.test(text);
}
