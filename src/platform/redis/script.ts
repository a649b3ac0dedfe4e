import { readFileSync } from 'node:fs';
import { ReplyError } from 'ioredis';
import { messageOf, storeUnavailable } from '../errors.js';
import type { Client } from './connection.js';

export type Argument = string | number | Buffer;

/** Runs a Lua script. Strings in its reply come back as buffers. */
export type Script<Reply> = (keys: readonly string[], args: readonly Argument[]) => Promise<Reply>;

/** What Redis answers while it cannot serve. Any other error reply is a fault of ours. */
const outageReplies =
  /^(LOADING|BUSY|OOM|READONLY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|MOVED|ASK|NOREPLICAS)\b/;

/** Joins the files into one script, so that several scripts can begin with the same functions. */
export function loadScript<Reply>(client: Client, ...files: URL[]): Script<Reply> {
  const name = files.join('+');
  client.defineCommand(name, { lua: files.map((file) => readFileSync(file, 'utf8')).join('\n') });
  // ioredis adds a method of this name, which no type can know of.
  const command = Reflect.get(client, `${name}Buffer`) as (...args: Argument[]) => Promise<Reply>;
  return (keys, args) => command.call(client, keys.length, ...keys, ...args).catch(rethrowRedisError);
}

export function isRedisOutage(error: unknown): boolean {
  return !(error instanceof ReplyError) || outageReplies.test(messageOf(error));
}

export function rethrowRedisError(error: unknown): never {
  throw isRedisOutage(error) ? storeUnavailable('Redis', error) : error;
}
