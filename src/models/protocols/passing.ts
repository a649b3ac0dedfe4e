import { createParser } from 'eventsource-parser';
import type { VendorEvent } from '../../rpc/http/vendor-route.js';
import type { Attempt } from '../calls/attempt.js';
import { cutOff } from '../calls/failures.js';
import type { Client } from '../providers/clients.js';
import { type Json, membersOf, parseObject } from './bodies.js';
import type { Follower, Passage } from './dialect.js';

/** A server that ends its answer in this time keeps its connection. */
const lingerMs = 1000;
const maxOpeningEvents = 100;

/** Sends a request as it is. A refusal is thrown as the AI SDK throws one. */
export async function post(
  client: Client,
  { path, headers }: Pick<Passage, 'path' | 'headers'>,
  body: string,
  signal: AbortSignal,
): Promise<Response> {
  const response = await client.post?.(path, body, headers, signal);
  if (!response) throw new Error('The provider takes no request as it is');
  if (response.ok) return response;
  const responseBody = await response.text();
  throw {
    statusCode: response.status,
    responseHeaders: Object.fromEntries(response.headers),
    responseBody,
    message: messageIn(parseObject(responseBody)),
  };
}

export async function followWhole(response: Response, follower: Follower): Promise<VendorEvent> {
  const dataJson = await response.text();
  const reply = parseObject(dataJson);
  if (!reply) throw new Error('Its reply is no JSON object.');
  return follower.hearWhole(reply, { dataJson });
}

/** Delivers a stream's events as they come, and gives the last. It throws unless the provider has said that the answer is complete. */
export async function followStream(
  response: Response,
  follower: Follower,
  attempt: Attempt,
  deliver: (events: VendorEvent[]) => Promise<void> | undefined,
): Promise<VendorEvent> {
  const waiting: VendorEvent[] = [];
  const received: string[] = [];
  const [decoder, parser] = [
    new TextDecoder(),
    createParser({ onEvent: ({ data }) => void received.push(data) }),
  ];
  const reader = response.body?.getReader();

  async function pass(): Promise<void> {
    if (waiting.length === 0) return;
    const drained = deliver(waiting.splice(0));
    attempt.hasDelivered = true;
    if (drained) await attempt.waitForCaller(drained);
  }

  for (let chunk = await reader?.read(); reader && chunk && !chunk.done; chunk = await reader.read()) {
    parser.feed(decoder.decode(chunk.value, { stream: true }));
    let hasOutput = attempt.hasDelivered;
    for (const data of received.splice(0)) {
      const parsed = parseObject(data);
      if (typeof parsed?.type !== 'string' || !/^[\w.-]+$/.test(parsed.type)) continue;
      const { role, event } = follower.hear(parsed, {
        type: parsed.type,
        dataJson: data.replaceAll('\n', ' '),
      });
      if (role === 'last') {
        const linger = setTimeout(() => reader.cancel().catch(() => {}), lingerMs).unref();
        reader.read().then(
          ({ done }) => done && clearTimeout(linger),
          () => {},
        );
        await pass();
        return event;
      }
      if (role === 'output') attempt.progress();
      hasOutput ||= role === 'output';
      if (hasOutput || waiting.length < maxOpeningEvents) waiting.push(event);
    }
    if (hasOutput) await pass();
  }
  throw cutOff();
}

/** For an event or a reply that says that the provider has failed. */
export function failureIn(reply: Json): Error {
  const { code, type } = membersOf(reply.error ?? reply);
  return Object.assign(new Error(messageIn(reply) ?? 'It gave up.'), { code, type });
}

function messageIn(reply: Json | undefined): string | undefined {
  const message = membersOf(reply?.error).message ?? reply?.message;
  return typeof message === 'string' ? message : undefined;
}
