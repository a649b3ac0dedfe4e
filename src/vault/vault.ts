import type { JsonObject } from '@bufbuild/protobuf';
import type { AuditLog } from '../audit/index.js';
import { Cache } from '../platform/announcements/cache.js';
import { ApiError, notFound, quote } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import type { Errand } from '../rpc/errand.js';
import { topicOf, typeOf } from './credentials/credentials.js';
import { type CredentialData, checkData } from './credentials/data.js';
import {
  type CredentialRow,
  type Owner,
  selectCredential,
  selectCredentialForUpdate,
  selectOfType,
  updateCredential,
} from './credentials/queries.js';
import { openData, sealData } from './credentials/sealing.js';

const maxCached = 2000;

export type Candidate = Awaited<ReturnType<typeof selectOfType>>[number];

/** A credential, decrypted. */
export interface Unsealed {
  readonly data: CredentialData;
  /** To take out of whatever the other side answers. */
  readonly secrets: readonly string[];
}

/** The way for other features to use credentials, with no query once one is known. */
export class Vault {
  readonly #rows: Cache<CredentialRow>;
  readonly #candidates: Cache<Candidate[]>;
  readonly #unsealed = new WeakMap<CredentialRow, Unsealed>();

  constructor(
    readonly platform: Platform,
    private readonly auditLog: AuditLog,
  ) {
    this.#rows = new Cache(platform.announcements, maxCached);
    this.#candidates = new Cache(platform.announcements, maxCached);
  }

  /** The same object until one of its owner's credentials changes. */
  async find(owner: Owner, id: string): Promise<CredentialRow> {
    const key = `${owner} ${id}`;
    const load = async () => ({ value: await this.reload(owner, id), topics: [topicOf(owner)] });
    return this.#rows.get(key) ?? this.#rows.load(key, load);
  }

  /** Past the cache, which can be a second behind another node. */
  async reload(owner: Owner, id: string): Promise<CredentialRow> {
    const row = await selectCredential(this.platform.db, [owner], id);
    if (!row) throw notFound('credential', id);
    return row;
  }

  /** Stores what a provider has issued for a credential. It is no new `data_version`, since nobody has changed anything. */
  renew(owner: Owner, id: string, revise: (stored: CredentialData) => JsonObject): Promise<CredentialRow> {
    const { announcements, keyring } = this.platform;
    return announcements.transact(async (trx, announce) => {
      const row = await selectCredentialForUpdate(trx, [owner], id);
      if (!row) throw notFound('credential', id);
      const type = await typeOf(trx, row);
      announce(topicOf(owner));
      return updateCredential(
        trx,
        row,
        sealData(keyring, row, type, checkData(type, revise(openData(keyring, row)))),
      );
    });
  }

  /** Those of a built-in type that are neither disabled nor expired, oldest first. */
  async listUsable(owner: Owner, type: string): Promise<Candidate[]> {
    const key = `${owner} ${type}`;
    const load = async () => ({
      value: await selectOfType(this.platform.db, owner, type),
      topics: [topicOf(owner)],
    });
    return (this.#candidates.get(key) ?? (await this.#candidates.load(key, load))).filter(
      (row) => !findObstacle(row),
    );
  }

  /** @param service what it is for, for the audit log */
  use(call: Errand, row: CredentialRow, service: string): Unsealed {
    const unsealed = this.unseal(call, row, service);
    this.auditLog.note(call, 'UseCredential', `credential/${row.id}`, {
      service,
      fields: row.secret_fields.join(' '),
    });
    return unsealed;
  }

  /** Audits only a refusal, for a handler that commits the event of its use. */
  unseal(call: Errand, row: CredentialRow, service: string): Unsealed {
    try {
      const obstacle = findObstacle(row);
      if (obstacle) throw obstacle;
      return this.#unsealed.get(row) ?? this.#decrypt(row);
    } catch (error) {
      if (error instanceof ApiError)
        this.auditLog.note(call, 'CredentialRefused', `credential/${row.id}`, {
          service,
          reason: error.reason,
        });
      throw error;
    }
  }

  #decrypt(row: CredentialRow): Unsealed {
    const data = openData(this.platform.keyring, row);
    const unsealed = { data, secrets: row.secret_fields.map((name) => String(data[name]).trim()) };
    this.#unsealed.set(row, unsealed);
    return unsealed;
  }
}

function findObstacle({ name, disabled, expires_at }: Candidate): ApiError | undefined {
  if (disabled)
    return new ApiError(
      'STORED_CREDENTIAL_DISABLED',
      `The credential ${quote(name)} is disabled. Ask an admin to enable it.`,
    );
  if (!expires_at || expires_at.getTime() > Date.now()) return undefined;
  return new ApiError(
    'STORED_CREDENTIAL_EXPIRED',
    `The credential ${quote(name)} expired at ${expires_at.toISOString()}. Ask an admin to renew it.`,
  );
}
