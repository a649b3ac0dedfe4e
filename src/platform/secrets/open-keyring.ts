import { createHmac, randomBytes } from 'node:crypto';
import type { Config } from '../config/config.js';
import { type EncryptionKey, encryptionKeys } from '../config/parsers.js';
import type { DataFolder } from '../data-folder.js';
import type { Database } from '../database/database.js';
import { lockUntilCommit } from '../database/locks.js';
import { messageOf, StartError } from '../errors.js';
import { Keyring } from './keyring.js';

/** Gathers the keys, and refuses to start without one that the database's secrets may be sealed with. */
export function openKeyring(config: Config, folder: DataFolder, db: Database): Promise<Keyring> {
  const isEmbedded = !config.database.url;
  const keys = gatherKeys(config, folder);
  return db.transaction().execute(async (trx) => {
    await lockUntilCommit(trx, 'keyring');
    const fault = findKeyFault(await trx.selectFrom('encryption_keys').selectAll().execute(), keys);
    const cure = isEmbedded ? `, or put ${folder.encryptionKeysPath} back` : '';
    if (fault)
      throw new StartError(`The database's secrets are ${fault}. List it in MANDATE_ENCRYPTION_KEYS${cure}.`);
    if (keys.length === 0 && isEmbedded) {
      const bytes = randomBytes(32);
      keys.push({ id: 'embedded', bytes });
      // Before the commit: a crash between the two must not leave a key that nobody has.
      folder.writeEncryptionKeys(`embedded:${bytes.toString('base64')}`);
    }
    if (keys[0]) {
      await trx
        .insertInto('encryption_keys')
        .values({ id: keys[0].id, fingerprint: fingerprintOf(keys[0]) })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    return new Keyring(keys);
  });
}

export function gatherKeys(config: Config, folder: DataFolder): EncryptionKey[] {
  return [...config.encryptionKeys, ...(config.database.url ? [] : readKeptKeys(folder))];
}

/** Finishes "Its secrets are …" for the first key that is needed and not among those given. */
export function findKeyFault(
  needed: readonly { id: string; fingerprint: Uint8Array }[],
  keys: readonly EncryptionKey[],
): string | undefined {
  for (const { id, fingerprint } of needed) {
    const key = keys.find((candidate) => candidate.id === id);
    if (key && fingerprintOf(key).equals(fingerprint)) continue;
    return `encrypted with the key "${id}", and this node ${key ? 'has another key by that id' : 'does not have it'}`;
  }
  return undefined;
}

function readKeptKeys(folder: DataFolder): EncryptionKey[] {
  try {
    return encryptionKeys(folder.readEncryptionKeys() ?? '');
  } catch (error) {
    throw new StartError(`${folder.encryptionKeysPath} ${messageOf(error)}`);
  }
}

function fingerprintOf({ bytes }: EncryptionKey): Buffer {
  return createHmac('sha256', bytes).update('fingerprint').digest();
}
