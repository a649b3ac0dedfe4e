import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, StartError } from './errors.js';

export const defaultDataFolder = '.mandate';

/** Where a running server listens. */
export interface Addresses {
  readonly httpUrl: string;
  readonly grpcAddress: string;
  /** Where people and programs elsewhere reach the HTTP port. */
  readonly publicUrl: string;
}

/** Only one process can have the embedded database open. */
export class FolderInUse extends StartError {
  constructor({ path }: DataFolder) {
    super(`Another Mandate is using ${path}. Stop it, or give this one its own MANDATE_DATA_DIR.`);
  }
}

/** The files that a server keeps, and that the command line reads to find it. */
export class DataFolder {
  readonly path: string;
  readonly databasePath: string;
  readonly blobsPath: string;
  readonly adminKeyPath: string;
  readonly encryptionKeysPath: string;
  readonly lockPath: string;
  readonly #addressesPath: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.databasePath = join(this.path, 'database');
    this.blobsPath = join(this.path, 'blobs');
    this.adminKeyPath = join(this.path, 'admin.key');
    this.encryptionKeysPath = join(this.path, 'encryption.keys');
    this.lockPath = join(this.path, 'lock');
    this.#addressesPath = join(this.path, 'server.json');
  }

  create(): void {
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      accessSync(this.path, constants.W_OK);
    } catch (error) {
      throw new StartError(
        `MANDATE_DATA_DIR must be a folder that Mandate can write to: ${messageOf(error)}.`,
      );
    }
  }

  readAdminKey(): string | undefined {
    return readIfPresent(this.adminKeyPath)?.trim() || undefined;
  }

  writeAdminKey(secret: string): void {
    writePrivately(this.adminKeyPath, `${secret}\n`);
  }

  removeAdminKey(): void {
    rmSync(this.adminKeyPath, { force: true });
  }

  readEncryptionKeys(): string | undefined {
    return readIfPresent(this.encryptionKeysPath);
  }

  writeEncryptionKeys(keys: string): void {
    writePrivately(this.encryptionKeysPath, `${keys}\n`);
  }

  readAddresses(): Addresses | undefined {
    const text = readIfPresent(this.#addressesPath);
    return text === undefined ? undefined : (JSON.parse(text) as Addresses);
  }

  writeAddresses(addresses: Addresses): void {
    writePrivately(this.#addressesPath, `${JSON.stringify(addresses)}\n`);
  }

  /** Unless another node has written its own since. Whoever takes the port next must not be sent the key. */
  removeAddresses({ httpUrl }: Addresses): void {
    if (this.readAddresses()?.httpUrl === httpUrl) rmSync(this.#addressesPath, { force: true });
  }
}

function readIfPresent(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** Through a rename, so that a crash leaves the old content or the new, and never a part. */
export function writePrivately(path: string, content: string): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  renameSync(draft, path);
}
