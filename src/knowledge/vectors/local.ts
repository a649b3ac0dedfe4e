import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Denque from 'denque';
import { Child } from '../../platform/child.js';
import { settlesWithin } from '../../platform/deadline.js';
import { ApiError, messageOf, serverBusy } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import type { Errand } from '../../rpc/errand.js';
import { downloadModel } from './download.js';
import type { Embedder } from './embedders.js';
import type { EmbeddingRequest } from './local-child.js';
import type { Vector } from './queries.js';

const timeoutMs = 60_000;
const maxWaitingQueries = 500;
/** After a failure, the model is left alone for this long. */
const pauseMs = 20_000;

interface Waiting {
  readonly text: string;
  resolve(vector: Vector): void;
  reject(error: unknown): void;
}

/** A model on this machine, in a process of its own. It takes one text at a time, and queries go first. */
export class LocalEmbedder implements Embedder {
  readonly name: string;
  readonly #folder: string;
  readonly #child = new Child<EmbeddingRequest, Float32Array>(new URL('./local-child.js', import.meta.url), {
    maxMemoryBytes: 4 * 2 ** 30,
    env: { ORT_DISABLE_TELEMETRY: '1' },
  });
  readonly #queries = new Denque<Waiting>();
  readonly #chunks = new Denque<Waiting>();
  readonly #listeners = new Set<(percent: number) => void>();
  #isBusy = false;
  #download: Promise<void> | undefined;
  #percent = 0;
  #failure: { error: ApiError; at: number } | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly model: string,
    private readonly stopping: AbortSignal,
  ) {
    this.name = `local/${model}`;
    const isOnHub = /^\w[\w.-]*\/\w[\w.-]*$/.test(model) && !existsSync(model);
    this.#folder = isOnHub ? join(platform.folder.path, 'models', model) : resolve(model);
    if (!isOnHub || existsSync(this.#folder)) this.#percent = 100;
  }

  async embedQuery(_: Errand, text: string): Promise<Vector> {
    this.#throwIfPaused();
    if (this.#percent < 100) {
      this.#fetch().catch(() => {});
      throw this.#stillDownloading();
    }
    if (this.#queries.length >= maxWaitingQueries) throw serverBusy('searches');
    return this.#queue(this.#queries, text);
  }

  async embedChunks(
    errand: Errand,
    texts: string[],
    onDownload: (percent: number) => void,
  ): Promise<Vector[]> {
    this.#throwIfPaused();
    if (this.#percent < 100) {
      this.#listeners.add(onDownload);
      await settlesWithin(this.#fetch(), timeoutMs).finally(() => this.#listeners.delete(onDownload));
      if (this.#percent < 100) throw this.#stillDownloading();
    }
    const vectors: Vector[] = [];
    // One by one, so that organizations take turns.
    for (const text of texts) {
      errand.throwIfAborted();
      vectors.push(await this.#queue(this.#chunks, text));
    }
    return vectors;
  }

  close(): void {
    this.#child.close();
  }

  #stillDownloading(): ApiError {
    return new ApiError('MODEL_UNAVAILABLE', `The local model is being downloaded (${this.#percent}%).`);
  }

  #fetch(): Promise<void> {
    const { config, log } = this.platform;
    const report = (percent: number) => {
      this.#percent = percent;
      log.info({ model: this.model, percent }, 'Downloading the local embedding model');
      for (const listener of this.#listeners) listener(percent);
    };
    this.#download ??= downloadModel(
      config.knowledge.hubUrl,
      this.model,
      this.#folder,
      report,
      this.stopping,
    ).catch((error) => {
      [this.#download, this.#percent] = [undefined, 0];
      throw this.#fail('be downloaded', error);
    });
    return this.#download;
  }

  #queue(line: Denque<Waiting>, text: string): Promise<Vector> {
    return new Promise((resolve, reject) => {
      line.push({ text, resolve, reject });
      if (!this.#isBusy) void this.#work();
    });
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    for (let next = this.#next(); next; next = this.#next()) {
      try {
        this.#throwIfPaused();
        next.resolve(await this.#child.ask({ folder: this.#folder, text: next.text }, timeoutMs));
      } catch (error) {
        next.reject(error instanceof ApiError ? error : this.#fail('run', error));
      }
    }
    this.#isBusy = false;
  }

  #next(): Waiting | undefined {
    return this.#queries.shift() ?? this.#chunks.shift();
  }

  /** The cause may name the operator's paths and hosts, so only the log has it. */
  #fail(deed: string, cause: unknown): ApiError {
    if (this.stopping.aborted) return this.stopping.reason;
    this.platform.log.warn(
      { model: this.model, cause: messageOf(Object(cause).cause ?? cause) },
      `The local embedding model could not ${deed}`,
    );
    const error = new ApiError(
      'MODEL_UNAVAILABLE',
      `The local model could not ${deed}; the server's log says why.`,
    );
    this.#failure = { error, at: performance.now() };
    return error;
  }

  #throwIfPaused(): void {
    this.stopping.throwIfAborted();
    if (this.#failure && performance.now() < this.#failure.at + pauseMs) throw this.#failure.error;
  }
}
