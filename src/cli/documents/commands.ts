import type { Command } from 'commander';
import {
  type Document,
  DocumentSchema,
  DocumentStatus,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import type { MandateClient } from '../../client/index.js';
import { type Connection, commandsForOne } from '../connection.js';
import { asJson, note, print, printable } from '../output.js';
import { documentIdOf } from './lookup.js';

export const statusOf = ({ status }: Document) => DocumentStatus[status].toLowerCase().replace('_', ' ');

/** Adds a command whose first argument is a document. */
export function addForDocument<Rest extends unknown[]>(
  parent: Command,
  name: string,
  description: string,
  act: (connection: Connection, id: string, ...rest: Rest) => Promise<void>,
): Command {
  const findId = (client: MandateClient, given: string) => documentIdOf(client, given, name === 'undelete');
  return commandsForOne(parent, '<document>', findId, 'its title or id')(name, description, act);
}

/** Says where a call has left a document. */
export async function report(
  { json }: Connection,
  { document, warnings = [] }: { document?: Document; warnings?: string[] },
): Promise<void> {
  for (const warning of warnings) note(json, printable(warning), { warning });
  if (!document) return;
  const { id, title, version } = document;
  await print(
    json
      ? asJson(DocumentSchema, document)
      : `${id} ${printable(title || 'Untitled')}: version ${version}, ${statusOf(document)}.`,
  );
}
