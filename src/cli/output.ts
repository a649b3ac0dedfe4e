import { once } from 'node:events';
import { type DescMessage, type MessageShape, toJson } from '@bufbuild/protobuf';
import { ConnectError } from '@connectrpc/connect';
import { reasonOf } from '../client/index.js';

/** A failure that the user can mend, and that needs no stack trace. */
export class Mistake extends Error {}

/** Writes a line to stdout, at the pace of whatever reads it. */
export async function print(line: string): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
}

export function printDeleted(json: boolean, id: string, name = id): Promise<void> {
  return print(json ? JSON.stringify({ id }) : `Deleted ${printable(name)}.`);
}

/** Writes what is not a result to stderr. */
export function note(json: boolean, text: string, facts: object): void {
  console.error(json ? JSON.stringify(facts) : text);
}

export function asJson<Schema extends DescMessage>(schema: Schema, message: MessageShape<Schema>): string {
  return JSON.stringify(toJson(schema, message, { alwaysEmitImplicit: true }));
}

/** Other people's text, on one line and unable to steer a terminal. */
export function printable(text: string): string {
  return text
    .replace(/[\t\r\n]+/g, ' ')
    .replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function reportFailure(error: unknown, json: boolean): void {
  if (!(error instanceof Mistake || error instanceof ConnectError)) throw error;
  const reason = reasonOf(error);
  const message = error instanceof ConnectError ? error.rawMessage : error.message;
  console.error(
    json ? JSON.stringify({ error: { reason, message } }) : `${message}${reason ? ` (${reason})` : ''}`,
  );
}

/** Like `printable`, but it keeps lines and tabs. */
export function printableLines(text: string): string {
  return text.replace(/[^\t\n]+/g, printable);
}
