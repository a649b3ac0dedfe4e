// Files of keys, as MANDATE_ENCRYPTION_KEYS_FILE takes them.
import { existsSync } from 'node:fs';
import { type EncryptionKey, encryptionKeys, fileText } from '../config/parsers.js';
import { writePrivately } from '../data-folder.js';
import { messageOf, StartError } from '../errors.js';

export function readKeyFile(path: string): EncryptionKey[] {
  try {
    return encryptionKeys(fileText(path));
  } catch (error) {
    throw new StartError(`${path} is no file of keys: it ${messageOf(error)}`);
  }
}

/** Puts keys first in a file, and loses none that it has: something may still be encrypted with them. */
export function addToKeyFile(path: string, keys: readonly EncryptionKey[]): void {
  const all = new Map<string, Buffer>();
  for (const { id, bytes } of [...keys, ...(existsSync(path) ? readKeyFile(path) : [])]) {
    if (all.get(id)?.equals(bytes) === false)
      throw new StartError(
        `${path} would get two different keys by the id "${id}". Move that file aside, or name another.`,
      );
    all.set(id, bytes);
  }
  try {
    writePrivately(path, [...all].map(([id, bytes]) => `${id}:${bytes.toString('base64')}\n`).join(''));
  } catch (error) {
    throw new StartError(`${path} cannot be written: ${messageOf(error)}.`);
  }
}
