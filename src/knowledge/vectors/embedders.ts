import type { FindEmbedder, RemoteEmbedder } from '../../models/index.js';
import { ApiError } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import type { Errand } from '../../rpc/errand.js';
import { LocalEmbedder } from './local.js';
import { openVectors, type Vector } from './queries.js';

/** pgvector's limit. */
const maxDimensions = 16_000;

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
        (remote ? adapt(remote) : this.#local) ??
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

function adapt({ name, embed }: RemoteEmbedder): Embedder {
  async function embedChunks(errand: Errand, texts: string[]): Promise<Vector[]> {
    const vectors = await embed(errand, texts);
    if (vectors.every(({ length }) => length > 0 && length <= maxDimensions)) return vectors;
    throw noVectors('The model has given a vector with no numbers, or with more than 16,000.');
  }
  return {
    name,
    embedChunks,
    embedQuery: async (errand, text) => (await embedChunks(errand, [text]))[0] as Vector,
  };
}
