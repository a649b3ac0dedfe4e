import { sql } from 'kysely';
import type { FindEmbedder, RemoteEmbedder } from '../../models/index.js';
import type { Database } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/deadline.js';
import { ApiError } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import { type Errand, errandFor } from '../../rpc/errand.js';
import { LocalEmbedder } from './local.js';
import { openVectors, type Vector } from './queries.js';

/** pgvector's limit. */
const maxDimensions = 16_000;
const [queryTimeoutMs, batchTimeoutMs] = [10_000, 120_000];

/** It throws an `ApiError` that says why it cannot embed. */
export interface Embedder {
  /** Vectors compare only if this is the same. */
  readonly name: string;
  /** It does not wait for a download. */
  embedQuery(errand: Errand, text: string): Promise<Vector>;
  embedChunks(errand: Errand, texts: string[], onDownload: (percent: number) => void): Promise<Vector[]>;
}

function noVectors(cause: string): ApiError {
  return new ApiError('MODEL_UNAVAILABLE', cause);
}

export class Embedders {
  readonly #local: LocalEmbedder | undefined;
  #hasStore: boolean | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly findRemote: FindEmbedder,
    stopping: AbortSignal,
  ) {
    const { localModel } = platform.config.knowledge;
    this.#local = localModel === undefined ? undefined : new LocalEmbedder(platform, localModel, stopping);
  }

  async hasStore(): Promise<boolean> {
    this.#hasStore ??= await openVectors(this.platform.db);
    return this.#hasStore;
  }

  /** The model of the purpose `embeddings`, else the local one; or why there is none. */
  async find(organizationId: string): Promise<Embedder | ApiError> {
    if (!(await this.hasStore()))
      return noVectors(
        'The database lacks pgvector 0.7 or later. A superuser can run `create extension vector`; then restart Mandate.',
      );
    try {
      const remote = await this.findRemote(organizationId);
      return (
        (remote ? adapt(this.platform.db, remote) : this.#local) ??
        noVectors('No model is set for the purpose embeddings, and the local one is off.')
      );
    } catch (error) {
      if (error instanceof ApiError) return error;
      throw error;
    }
  }

  close(): void {
    this.#local?.close();
  }
}

function adapt(db: Database, { name, embed }: RemoteEmbedder): Embedder {
  async function embedWithin(timeoutMs: number, errand: Errand, texts: string[]): Promise<Vector[]> {
    const { caller, requestId, address } = errand;
    const ask = (signal: AbortSignal) => embed({ ...errandFor(caller, signal), requestId, address }, texts);
    const vectors = await withDeadline(errand.signal, timeoutMs, 'The model', ask, noVectors);
    if (vectors.every(({ length }) => length > 0 && length <= maxDimensions)) return vectors;
    throw noVectors('The model has given a vector with no numbers, or with more than 16,000.');
  }
  return {
    name,
    embedQuery: async (errand, text) => (await embedWithin(queryTimeoutMs, errand, [text]))[0] as Vector,
    async embedChunks(errand, texts) {
      await requireConsentInForce(db, errand.caller.consentId);
      return embedWithin(batchTimeoutMs, errand, texts);
    },
  };
}

async function requireConsentInForce(db: Database, id: string | undefined): Promise<void> {
  if (!id) return;
  const { rows } =
    await sql`select from consents where id = ${id} and state = 'accepted' and expires_at > now()`.execute(
      db,
    );
  if (rows.length === 0)
    throw new ApiError('CONSENT_REVOKED', 'The consent that was to pay has ended. Reprocess the file.');
}
