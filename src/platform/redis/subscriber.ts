import type { Redis } from 'ioredis';
import { rethrowRedisError } from './script.js';

export interface TopicListener {
  message(payload: Buffer): void;
  /** The subscription is over, and messages may have been missed. Nothing follows this call. */
  lost(): void;
}

/** Redis pub/sub that never resubscribes in silence: a listener gets every message, or is told. */
export class Subscriber {
  readonly #listeners = new Map<string, TopicListener>();

  constructor(private readonly client: Redis) {
    client.on('messageBuffer', (topic: Buffer, payload: Buffer) => {
      this.#listeners.get(topic.toString())?.message(payload);
    });
    client.on('close', () => {
      const listeners = [...this.#listeners.values()];
      this.#listeners.clear();
      for (const listener of listeners) listener.lost();
    });
  }

  /** Resolves once Redis has confirmed. A topic has one listener at a time. */
  async subscribe(topic: string, listener: TopicListener): Promise<void> {
    this.#listeners.set(topic, listener);
    try {
      await this.client.subscribe(topic);
    } catch (error) {
      if (this.#listeners.get(topic) === listener) this.#listeners.delete(topic);
      rethrowRedisError(error);
    }
  }

  unsubscribe(topic: string): void {
    // It fails only with the connection, which ends the subscription just as well.
    if (this.#listeners.delete(topic)) this.client.unsubscribe(topic).catch(() => {});
  }

  /**
   * Resolves once all that was published before has arrived. Pinging is also what uncovers a
   * connection that has died without closing.
   */
  async ping(): Promise<void> {
    await this.client.ping();
  }
}
