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
  const keys = [...config.encryptionKeys, ...(isEmbedded ? readKeptKeys(folder) : [])];
  return db.transaction().execute(async (trx) => {
    await lockUntilCommit(trx, 'keyring');
    for (const { id, fingerprint } of await trx.selectFrom('encryption_keys').selectAll().execute()) {
      const key = keys.find((candidate) => candidate.id === id);
      if (key && fingerprintOf(key).equals(fingerprint)) continue;
      const finding = key ? 'this node has another key by that id' : 'this node does not have it';
      const cure = isEmbedded ? `, or put ${folder.encryptionKeysPath} back` : '';
      throw new StartError(
        `The database's secrets are encrypted with the key "${id}", and ${finding}. List it in MANDATE_ENCRYPTION_KEYS${cure}.`,
      );
    }
    if (keys.length === 0 && isEmbedded) {
      const bytes = randomBytes(32);
      // Before the commit: a crash between the two must not leave a key that nobody has.
      folder.writeEncryptionKeys(`embedded:${bytes.toString('base64')}`);
      keys.push({ id: 'embedded', bytes });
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
