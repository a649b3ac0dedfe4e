/**
 * Keeps bytes under keys of the form `<organization id>/<uuid>`. A store that is down gives
 * `STORE_UNAVAILABLE` within a bounded time, and an abort gives the signal's reason.
 */
export interface Blobs {
  /** Where they are, for the operator. */
  readonly place: string;

  /** Once it resolves, the blob outlives a crash. Nobody ever reads a part of one. */
  put(key: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void>;

  /** Gives `undefined` if there is none. */
  open(key: string, signal?: AbortSignal): Promise<AsyncIterable<Uint8Array> | undefined>;

  has(key: string): Promise<boolean>;

  /** Also removes what an interrupted `put` has left. A missing blob is no error. */
  delete(key: string): Promise<void>;
}
