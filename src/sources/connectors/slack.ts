import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { SlackChannels } from '../../../gen/mandate/sources/v1/location_pb.js';
import { formatCount } from '../../platform/errors.js';
import type { Api, Provider, Request, Verdict } from '../remote/provider.js';
import { type Connector, type Entry, ItemFault, Missing, type Page, unlessMissing } from './connector.js';
import {
  dayOf,
  isSaid,
  type Message,
  messageSchema,
  threadNameOf,
  transcriptOf,
} from './slack-transcript.js';

const errorSchema = z.object({ ok: z.literal(false), error: z.string(), needed: z.string().optional() });
const channelSchema = z.object({ channel: z.object({ name: z.string().optional() }) });
const userSchema = z.object({
  user: z.object({ name: z.string().optional(), real_name: z.string().nullish() }),
});
const pageSchema = z.object({
  messages: z.array(messageSchema),
  has_more: z.boolean().optional(),
  is_limited: z.boolean().optional(),
  response_metadata: z.object({ next_cursor: z.string().optional() }).optional(),
});
/** A channel's page token. `day` is the one that the page before ended in, with the digest of its messages so far. */
const progressSchema = z.object({
  cursor: z.string().optional(),
  day: z.object({ date: z.string(), digest: z.string() }).optional(),
  isLimited: z.boolean().optional(),
});

const verdicts: readonly (readonly [RegExp, Verdict['kind']])[] = [
  [/^(invalid_auth|not_authed|token_expired|token_revoked|account_inactive)$/, 'token_refused'],
  [/^rate_?limited$/, 'rate_limited'],
  [/^(internal_error|fatal_error|service_unavailable|request_timeout|team_added_to_org)$/, 'outage'],
  [
    /_not_found$|^(not_in_channel|missing_scope|user_not_visible|no_permission|(ekm_)?access_denied)$/,
    'missing',
  ],
];
const rootId = 'channels';
const channelsPerPage = 20;
const messagesPerPage = 500;
const maxKeptNames = 5000;
const maxFileMessages = 50_000;
const maxFilePages = 5000;
const daySeconds = 86_400;
/** The free plan shows 90 days, so a day that began before this may have lost its morning. */
const surelyShownMs = 88 * daySeconds * 1000;

export const slack: Provider<SlackChannels> = {
  name: 'Slack',
  credentialType: 'slack_account',
  authorizationParameters: { scope: 'channels:read,channels:history,groups:read,groups:history,users:read' },
  probe: { url: '/auth.test' },
  judge({ status, body }) {
    const code = errorSchema.safeParse(body).data?.error;
    if (code === undefined) return undefined;
    const kind = verdicts.find(([codes]) => codes.test(code))?.[1];
    return kind || status === 200 ? { kind: kind ?? 'refused' } : undefined;
  },
  explain(body) {
    const { error, needed } = errorSchema.safeParse(body).data ?? {};
    return needed ? `${error}; give the application ${needed}, and connect the account again` : error;
  },
  connect,
};

const digestOf = (before: string, message: Message) =>
  createHash('sha256').update(before).update(JSON.stringify(message)).digest('base64url');
/** A reply that was also sent to the channel is in its thread's file. */
const belongsToDay = (message: Message) =>
  isSaid(message) && !message.reply_count && message.subtype !== 'thread_broadcast';

/** Slack has no feed of changes, so each sync reads the channels' history. A file's id is `channel/day` or `channel/day/ts`. */
function connect(api: Api, location: SlackChannels): Connector {
  const channelIds = [...new Set(location.channelIds)];
  const names = new Map<string, Promise<string>>();
  const findChannel = (channel: string) =>
    api.json(channelSchema, { url: '/conversations.info', query: { channel } }).catch(unlessMissing);

  function findName(user: string): Promise<string> {
    const known = names.get(user);
    if (known) return known;
    if (names.size >= maxKeptNames) names.clear();
    const name = api
      .json(userSchema, { url: '/users.info', query: { user } })
      .catch(unlessMissing)
      .then((found) => found?.user.real_name || found?.user.name || user);
    names.set(user, name);
    name.catch(() => names.delete(user));
    return name;
  }

  async function readPage(url: string, query: Request['query']) {
    const page = await api.json(pageSchema, { url, query: { ...query, limit: messagesPerPage } });
    const cursor = page.response_metadata?.next_cursor || undefined;
    if (page.has_more && !cursor && !page.is_limited)
      throw new ItemFault('Slack has more messages, but gave no cursor for them. Sync again.');
    return { ...page, cursor };
  }

  async function listChannels(from: number): Promise<Page> {
    const until = from + channelsPerPage;
    const entries: Entry[] = [];
    for (const id of channelIds.slice(from, until))
      entries.push({
        kind: 'folder',
        id,
        parentId: rootId,
        name: (await findChannel(id))?.channel.name ?? id,
      });
    return { entries, nextPageToken: until < channelIds.length ? String(until) : undefined };
  }

  async function listHistory(channel: string, progress: z.infer<typeof progressSchema>): Promise<Page> {
    const page = await readPage('/conversations.history', { channel, cursor: progress.cursor }).catch(
      unlessMissing,
    );
    if (!page)
      throw new Missing(
        `The channel ${channel} cannot be read. Add the application to it, and check that it has the history scopes.`,
      );
    const entries: Entry[] = [];
    const add = (key: string, name: string, digest: string) => {
      const id = `${channel}/${key}`;
      entries.push({ kind: 'file', id, parentId: channel, name, version: `${id}:${digest}` });
    };
    let { day } = progress;
    for (const message of page.messages) {
      if (message.reply_count)
        add(`${dayOf(message)}/${message.ts}`, threadNameOf(message), digestOf('', message));
      if (!belongsToDay(message)) continue;
      const date = dayOf(message);
      if (day && day.date !== date) add(day.date, `${day.date}.md`, day.digest);
      day = { date, digest: digestOf(day?.date === date ? day.digest : '', message) };
    }
    const { cursor } = page;
    const isLimited = progress.isLimited || page.is_limited;
    const hiddenBefore = isLimited
      ? `${channel}/${new Date(Date.now() - surelyShownMs).toISOString().slice(0, 10)}`
      : undefined;
    if (day && !cursor && `${channel}/${day.date}` >= (hiddenBefore ?? ''))
      add(day.date, `${day.date}.md`, day.digest);
    return { entries, hiddenBefore, nextPageToken: cursor && JSON.stringify({ cursor, day, isLimited }) };
  }

  async function readAll(url: string, query: Request['query']): Promise<Message[]> {
    const messages: Message[] = [];
    let [cursor, pageCount]: [string | undefined, number] = [undefined, 0];
    do {
      if (++pageCount > maxFilePages) throw new ItemFault('Slack gives pages of it without end.');
      const page = await readPage(url, { ...query, cursor });
      if (messages.push(...page.messages) > maxFileMessages)
        throw new ItemFault(`It has more than ${formatCount(maxFileMessages)} messages, the limit.`);
      cursor = page.cursor;
    } while (cursor);
    return messages;
  }

  async function readDay(channel: string | undefined, date: string): Promise<Message[]> {
    const oldest = Date.parse(date) / 1000;
    const query = { channel, oldest, latest: `${oldest + daySeconds - 1}.999999`, inclusive: true };
    return (await readAll('/conversations.history', query)).filter(belongsToDay);
  }

  return {
    async findRoot() {
      for (const id of channelIds) if (await findChannel(id)) return { id: rootId };
      throw new Missing(
        'Slack shows none of these channels. Check their ids, add the application to them, and check its scopes.',
      );
    },

    list: ({ id }, pageToken) =>
      id === rootId
        ? listChannels(Number(pageToken ?? 0))
        : listHistory(id, progressSchema.parse(JSON.parse(pageToken ?? '{}'))),

    async download({ id }) {
      const [channel, date = '', ts] = id.split('/');
      const messages = await (ts
        ? readAll('/conversations.replies', { channel, ts })
        : readDay(channel, date));
      return Buffer.from(await transcriptOf(messages, findName));
    },
  };
}
