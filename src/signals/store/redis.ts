import type { Config } from '../../platform/config/config.js';
import { newId } from '../../platform/ids.js';
import type { RedisConnections } from '../../platform/redis/redis.js';
import { type Argument, loadScript, rethrowRedisError, type Script } from '../../platform/redis/script.js';
import { tooManyBytes, tooManyChannels, tooManyReceipts } from './caps.js';
import { type Counted, PooledAppends } from './pooled-appends.js';
import { unpackRun } from './run.js';
import {
  type Appended,
  type Channel,
  type ChannelStore,
  type Draft,
  maxRememberedEnds,
  type Once,
  type Page,
  type Position,
  type Range,
  type Summary,
  type Usage,
  type Watcher,
} from './store.js';

/** Channels in Redis. An organization's keys share a hash tag, so that one script can hold its caps. */
export class RedisChannelStore implements ChannelStore {
  readonly #nodeId = newId();
  readonly #scripts;
  readonly #appends = new PooledAppends((...append) => this.#appendNow(...append));

  constructor(
    private readonly redis: RedisConnections,
    private readonly config: Config['signals'],
  ) {
    const load = <Reply>(...names: string[]) =>
      loadScript<Reply>(
        redis.commands,
        ...names.map((name) => new URL(`./lua/${name}.lua`, import.meta.url)),
      );
    this.#scripts = {
      append: load<[outcome: Buffer, figure: number, countBefore?: number, note?: Buffer]>(
        'organization',
        'channel',
        'receipts',
        'append',
      ),
      read: load<[run: Buffer, headSequence: number, gap: number]>('organization', 'channel', 'read'),
      slice: load<[run: Buffer, count: number, expiresInMs: number]>('organization', 'channel', 'slice'),
      delete: load<number>('organization', 'channel', 'delete'),
      mark: load<number>('organization', 'channel', 'mark'),
      list: load<[nowMs: number, bytes: number, lines: Buffer]>('organization', 'list'),
      streams: load<number>('streams'),
    };
  }

  append(channel: Channel, drafts: readonly Draft[], once: Once | undefined): Promise<Appended> {
    return this.#appends.append(channel, drafts, once);
  }

  async #appendNow(channel: Channel, drafts: readonly Draft[], once: Once | undefined): Promise<Counted> {
    const { config } = this;
    const args: Argument[] = [
      once?.id ?? '',
      once?.note ?? '',
      config.receiptTtlMs,
      config.maxOrganizationReceipts,
      config.maxChannelMessages,
      config.maxChannelBytes,
      config.channelTtlMs,
      config.maxOrganizationChannels,
      config.maxOrganizationBytes,
      drafts[0]?.senderId ?? '',
    ];
    for (const { recipientId, bytes } of drafts) {
      args.push(recipientId, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    }
    const key = this.#organizationKey(channel.organizationId);
    const receiptKeys = once && [`${key}:receipts`, `${key}:receipt_order`];
    const [reply, figure, countBefore = 0, note] = await this.#run(
      this.#scripts.append,
      channel,
      args,
      receiptKeys,
    );
    const outcome = reply.toString();
    if (outcome === 'channels') throw tooManyChannels(config.maxOrganizationChannels);
    if (outcome === 'bytes') throw tooManyBytes(figure, config.maxOrganizationBytes);
    if (outcome === 'receipts') throw tooManyReceipts(config.maxOrganizationReceipts);
    return { messageCount: figure, countBefore, earlierNote: note?.toString() };
  }

  async read(
    channel: Channel,
    viewerId: string,
    after: Position | 'oldest' | 'now',
    maxBytes: number,
  ): Promise<Page> {
    const start = typeof after === 'string' ? [after] : [after.epoch, after.sequence];
    const [packed, sequence, gap] = await this.#run(this.#scripts.read, channel, [
      viewerId,
      maxBytes,
      ...start,
    ]);
    const run = unpackRun(packed);
    return { ...run, head: { epoch: run.position.epoch, sequence }, gap: gap === 1 };
  }

  async slice(channel: Channel, viewerId: string, { offset, limit, maxBytes }: Range) {
    const args = [viewerId, offset, limit, maxBytes];
    const [packed, messageCount, expiresInMs] = await this.#run(this.#scripts.slice, channel, args);
    return {
      summary: { name: channel.name, messageCount, expiresInMs },
      messages: unpackRun(packed).messages,
    };
  }

  async list(organizationId: string, viewerId: string): Promise<Summary[]> {
    const { channels } = await this.#readOrganization(organizationId);
    const countPrivate = (name: string) =>
      this.redis.commands
        .hget(`${this.#channelKey({ organizationId, name })}:private`, viewerId)
        .catch(rethrowRedisError);
    return Promise.all(
      channels
        .filter(({ broadcasts }) => broadcasts > 0)
        .map(async ({ name, count, broadcasts, expiresInMs }) => ({
          name,
          messageCount: broadcasts + (count > broadcasts ? Number(await countPrivate(name)) : 0),
          expiresInMs,
        })),
    );
  }

  async usage(organizationId: string): Promise<Usage> {
    const { channels, bytes } = await this.#readOrganization(organizationId);
    return {
      channelCount: channels.length,
      messageCount: channels.reduce((sum, { count }) => sum + count, 0),
      bytes,
    };
  }

  async delete(channel: Channel): Promise<boolean> {
    return (await this.#run(this.#scripts.delete, channel, [])) === 1;
  }

  watch(channel: Channel, watcher: Watcher): Promise<void> {
    return this.redis.subscriber.subscribe(this.#topic(channel), {
      message: (packed) => watcher.receive(unpackRun(packed)),
      lost: () => watcher.lost(),
    });
  }

  unwatch(channel: Channel): void {
    this.redis.subscriber.unsubscribe(this.#topic(channel));
  }

  async mark(channel: Channel): Promise<number> {
    return (await this.#run(this.#scripts.mark, channel, [])) || this.config.channelTtlMs;
  }

  reportStreams(organizationId: string, count: number, leaseMs: number): Promise<number> {
    return this.#scripts.streams(
      [`${this.#organizationKey(organizationId)}:streams`],
      [this.#nodeId, count, leaseMs],
    );
  }

  async #readOrganization(organizationId: string) {
    const args = [await this.redis.runId(), maxRememberedEnds];
    const [nowMs, bytes, lines] = await this.#scripts.list(this.#organizationKeys(organizationId), args);
    const channels = lines
      .toString()
      .split('\n')
      .filter(Boolean)
      .map((line) => {
        const [name = '', count, , broadcasts, , expiresAtMs] = line.split(' ');
        return {
          name,
          count: Number(count),
          broadcasts: Number(broadcasts),
          expiresInMs: Number(expiresAtMs) - nowMs,
        };
      });
    return { channels, bytes };
  }

  /** Runs a script that begins with organization.lua and channel.lua. */
  async #run<Reply>(
    script: Script<Reply>,
    channel: Channel,
    args: readonly Argument[],
    moreKeys: readonly string[] = [],
  ): Promise<Reply> {
    const key = this.#channelKey(channel);
    const keys = [
      ...this.#organizationKeys(channel.organizationId),
      `${key}:index`,
      `${key}:bodies`,
      `${key}:private`,
      ...moreKeys,
    ];
    return script(keys, [await this.redis.runId(), maxRememberedEnds, channel.name, ...args]);
  }

  #organizationKey(organizationId: string): string {
    return `${this.redis.prefix}:signals:{${organizationId}}`;
  }

  #organizationKeys(organizationId: string): string[] {
    const key = this.#organizationKey(organizationId);
    return [`${key}:state`, `${key}:channels`, `${key}:expiries`, `${key}:ends`];
  }

  #channelKey({ organizationId, name }: Channel): string {
    return `${this.#organizationKey(organizationId)}:channel:${name}`;
  }

  /** A channel's topic has the name of its index. */
  #topic(channel: Channel): string {
    return `${this.#channelKey(channel)}:index`;
  }
}
