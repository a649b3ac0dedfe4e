import { randomUUID } from 'node:crypto';
import type { UnaryExchange } from './exchange.js';

const acceptable = /^[\x21-\x7e]{1,128}$/;

/** Takes the caller's request id if it is fit for a header and a log, else makes one, and echoes it. */
export function assignRequestId(exchange: Pick<UnaryExchange, 'header' | 'setHeader'>): string {
  const given = exchange.header('x-request-id');
  const id = given && acceptable.test(given) ? given : randomUUID();
  exchange.setHeader('x-request-id', id);
  return id;
}
