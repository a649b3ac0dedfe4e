import { createHash } from 'node:crypto';
import { addAbortSignal, Readable } from 'node:stream';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadBucketCommand,
  HeadObjectCommand,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import type { S3Settings } from '../config/blobs.js';
import { messageOf, StartError } from '../errors.js';
import type { Blobs } from './blobs.js';
import { Patience } from './patience.js';

/** SeaweedFS can take 20 s over a write while it grows a volume. */
const maxWriteSilenceMs = 30_000;
const maxSilenceMs = 10_000;
const maxPutAttempts = 3;
const retryMs = 200;
const sliceBytes = 256 * 1024;
const ignore = () => {};

/** An object for each blob, in S3 or a store that speaks like it. */
export class S3Blobs implements Blobs {
  readonly place: string;
  readonly #client: S3Client;

  constructor(private readonly settings: S3Settings) {
    const { bucket, prefix, endpoint, region } = settings;
    this.place = `s3://${bucket}/${prefix}${endpoint ? ` at ${endpoint}` : ` in ${region}`}`;
    // It would be printed among the log's lines of JSON, and is about releases that this one does not use.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
    // A slow download keeps its connection, and must not make other calls wait for one.
    const agent = { maxSockets: Number.POSITIVE_INFINITY };
    this.#client = new S3Client({
      region,
      endpoint,
      forcePathStyle: Boolean(endpoint),
      // Not all stores know AWS's checksums. The signature covers the content.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      expectContinueHeader: false,
      requestHandler: { httpAgent: agent, httpsAgent: agent },
      logger: { debug: ignore, info: ignore, warn: ignore, error: ignore },
    });
  }

  async requireBucket(): Promise<void> {
    const command = new HeadBucketCommand({ Bucket: this.settings.bucket });
    try {
      await ask((abortSignal) => this.#client.send(command, { abortSignal }));
    } catch (error) {
      throw new StartError(`Files cannot be kept in ${this.place}: ${diagnose(Object(error).cause)}`);
    }
  }

  async put(key: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    const sha256 = await hashInTurns(bytes);
    const patience = new Patience('S3', maxWriteSilenceMs, signal);
    // The library does not repeat a request whose body is a stream.
    await patience.waitFor(async () => {
      for (let attempt = 1; ; attempt++) {
        try {
          return await this.#putOnce(key, bytes, sha256, patience);
        } catch (error) {
          if (attempt === maxPutAttempts || !canPass(error)) throw error;
          await sleep(retryMs * attempt, undefined, { signal: patience.signal });
        }
      }
    });
  }

  async open(key: string, signal?: AbortSignal): Promise<AsyncIterable<Uint8Array> | undefined> {
    const patience = new Patience('S3', maxSilenceMs, signal);
    const reply = await patience.waitFor(() =>
      this.#client
        .send(new GetObjectCommand(this.#locate(key)), { abortSignal: patience.signal })
        .catch((error) => (error.name === 'NoSuchKey' ? undefined : Promise.reject(error))),
    );
    if (!reply) return undefined;
    // A failure before the first read is thrown by that read.
    const body = (reply.Body as Readable).on('error', ignore);
    return read(signal ? addAbortSignal(signal, body) : body, patience);
  }

  has(key: string): Promise<boolean> {
    return ask((abortSignal) =>
      this.#client.send(new HeadObjectCommand(this.#locate(key)), { abortSignal }).then(
        () => true,
        (error) => (statusOf(error) === 404 ? false : Promise.reject(error)),
      ),
    );
  }

  async delete(key: string): Promise<void> {
    await ask((abortSignal) =>
      this.#client
        .send(new DeleteObjectCommand(this.#locate(key)), { abortSignal })
        .catch((error) => (error.name === 'NoSuchKey' ? undefined : Promise.reject(error))),
    );
  }

  close(): void {
    this.#client.destroy();
  }

  /** Given the bytes whole, the library would hash them, and TLS encrypt them, in one turn of the event loop. */
  #putOnce(key: string, bytes: Uint8Array, sha256: string, patience: Patience) {
    async function* send() {
      for await (const slice of inTurns(bytes)) {
        patience.renew();
        yield slice;
      }
    }
    const command = new PutObjectCommand({
      ...this.#locate(key),
      Body: Readable.from(send(), { objectMode: false }),
      ContentLength: bytes.length,
    });
    command.middlewareStack.add(
      (next) => (args) => {
        Object(args.request).headers['x-amz-content-sha256'] = sha256;
        return next(args);
      },
      { step: 'build' },
    );
    return this.#client.send(command, { abortSignal: patience.signal });
  }

  #locate(key: string) {
    return { Bucket: this.settings.bucket, Key: this.settings.prefix + key };
  }
}

function ask<T>(request: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const patience = new Patience('S3', maxSilenceMs, undefined);
  return patience.waitFor(() => request(patience.signal));
}

async function* read(body: Readable, patience: Patience): AsyncIterable<Uint8Array> {
  const chunks: AsyncIterator<Buffer> = body[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value } = await patience.waitFor(() => chunks.next());
      if (done) return;
      yield value;
    }
  } finally {
    body.destroy();
  }
}

async function* inTurns(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += sliceBytes) {
    if (at > 0) await setImmediate();
    yield bytes.subarray(at, at + sliceBytes);
  }
}

async function hashInTurns(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  for await (const slice of inTurns(bytes)) hash.update(slice);
  return hash.digest('hex');
}

function statusOf(error: unknown): number | undefined {
  return Object(error).$metadata?.httpStatusCode;
}

function canPass(error: unknown): boolean {
  const status = statusOf(error);
  return status === undefined || status === 429 || status >= 500;
}

function diagnose(error: unknown): string {
  const keys = 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY';
  if (Object(error).name === 'CredentialsProviderError') return `there are no keys for it. Set ${keys}.`;
  const status = statusOf(error);
  if (status === 404) return 'there is no such bucket. Make it, or correct MANDATE_S3_BUCKET.';
  if (status === 401 || status === 403)
    return `the store refuses the keys. Check ${keys}, and that they may list the bucket.`;
  const finding = status ? `the store answers with the status ${status}` : messageOf(error);
  return `${finding}. Check MANDATE_S3_ENDPOINT and AWS_REGION.`;
}
