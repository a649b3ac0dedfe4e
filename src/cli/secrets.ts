import type { Command } from 'commander';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { Mistake, print } from './output.js';

export function addSecretCommands(program: Command): void {
  const secrets = program
    .command('secrets')
    .description("the installation's encryption, with the system admin's key");
  addClientCommand(secrets, 'rotate')
    .description(
      'encrypt every secret again under the first of MANDATE_ENCRYPTION_KEYS; if it is cut short, run it again',
    )
    .action((_, command: Command) => withConnection(command, rotate));
}

async function rotate({ client, json }: Connection): Promise<void> {
  let reply = await client.keyring.rotateSecrets({});
  let { resealedCount, unreadable } = reply;
  while (reply.nextPageToken) {
    reply = await client.keyring.rotateSecrets({ pageToken: reply.nextPageToken });
    resealedCount += reply.resealedCount;
    unreadable = [...unreadable, ...reply.unreadable];
  }
  const { keyId, retiredKeyIds, neededKeyIds } = reply;
  const retired = retiredKeyIds.length > 0 ? ` Nodes can now start without ${retiredKeyIds.join(', ')}.` : '';
  await print(
    json
      ? JSON.stringify({ keyId, resealedCount, unreadable, retiredKeyIds, neededKeyIds })
      : `Secrets encrypted again under ${keyId}: ${resealedCount}.${retired}`,
  );
  if (neededKeyIds.length === 0) return;
  const cure =
    unreadable.length > 0
      ? `These cannot be decrypted; replace or delete them: ${unreadable.join(', ')}.`
      : 'Put the new key first on every node, and run this again.';
  throw new Mistake(`Some secrets still need ${neededKeyIds.join(', ')}. ${cure}`);
}
