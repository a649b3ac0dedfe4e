import type { Redis } from 'ioredis';
import { rethrowRedisError } from './script.js';

export interface TopicListener {
  message(payload: Buffer): void;
  /** The subscription is over, and messages may have been missed. Nothing follows this call. */
  lost(): void;
}

/** Redis pub/sub that never resubscribes in silence: a listener gets every message, or is told. */
export interface Subscriber {
  /** Resolves once Redis has confirmed. A topic has one listener at a time. */
  subscribe(topic: string, listener: TopicListener): Promise<void>;

  unsubscribe(topic: string): void;

  /**
   * Resolves once all that was published on the topic before has arrived. Pinging is also what uncovers a
   * connection that has died without closing.
   */
  ping(topic: string): Promise<void>;
}

/** On one connection. */
export class PlainSubscriber implements Subscriber {
  readonly topics = new Map<string, TopicListener>();

  constructor(
    private readonly client: Redis,
    private readonly isSharded = false,
  ) {
    client.on(isSharded ? 'smessageBuffer' : 'messageBuffer', (topic: Buffer, payload: Buffer) => {
      this.topics.get(topic.toString())?.message(payload);
    });
    client.on('close', () => {
      const listeners = [...this.topics.values()];
      this.topics.clear();
      for (const listener of listeners) listener.lost();
    });
  }

  async subscribe(topic: string, listener: TopicListener): Promise<void> {
    this.topics.set(topic, listener);
    try {
      await (this.isSharded ? this.client.ssubscribe(topic) : this.client.subscribe(topic));
    } catch (error) {
      if (this.topics.get(topic) === listener) this.topics.delete(topic);
      rethrowRedisError(error);
    }
  }

  unsubscribe(topic: string): void {
    if (!this.topics.delete(topic)) return;
    // It fails only with the connection or the slot, which ends the subscription just as well.
    (this.isSharded ? this.client.sunsubscribe(topic) : this.client.unsubscribe(topic)).catch(() => {});
  }

  async ping(): Promise<void> {
    await this.client.ping();
  }
}
