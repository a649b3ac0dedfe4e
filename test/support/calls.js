import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { json as readJson } from 'node:stream/consumers';
import { Code, ConnectError, reasonOf } from 'mandate';
import { BadRequestSchema } from 'mandate/gen/google/rpc/error_details_pb';
import { onTestFinished } from 'vitest';

/** Waits for a call that has to fail, and describes its error. */
export async function refusal(call) {
  const error = await call.then(
    () => Promise.reject(new Error('The call succeeded')),
    (thrown) => ConnectError.from(thrown),
  );
  return {
    code: Code[error.code],
    reason: reasonOf(error),
    message: error.rawMessage,
    fields: error
      .findDetails(BadRequestSchema)
      .flatMap((detail) => detail.fieldViolations.map(({ field }) => field)),
    error,
  };
}

/** `OK`, or the reason of the error. */
export function outcome(call) {
  return call.then(
    () => 'OK',
    (error) => reasonOf(error) ?? String(error),
  );
}

/** Makes `count` calls at once, and says how often each outcome came. */
export async function burst(count, call) {
  const tally = {};
  for (const each of await Promise.all(range(0, count).map((n) => outcome(call(n)))))
    tally[each] = (tally[each] ?? 0) + 1;
  return tally;
}

export const range = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);
export const payloads = (messages) => messages.map(({ payloadJson }) => JSON.parse(payloadJson));

export function publish(client, channelName, payload, more) {
  return client.signalChannels.publish({ channelName, payloadJson: JSON.stringify(payload), ...more });
}

export function publishAll(client, channelName, values, more) {
  const messages = values.map((value) => ({ payloadJson: JSON.stringify(value), ...more }));
  return client.signal.publishBatch({ channelName, messages });
}

/** A stream that is read only on demand, and is closed when the test ends. */
function open(method, request, options) {
  const controller = new AbortController();
  const close = () => controller.abort();
  onTestFinished(close);
  const replies = method(request, { ...options, signal: controller.signal })[Symbol.asyncIterator]();
  const next = async () => {
    const { value, done } = await replies.next();
    if (done) throw new Error('The stream ended without an error');
    return value;
  };
  return { next, close };
}

/** Resolves with the first reply. `cursor`, `gaps` and `values` follow what has been read. */
export async function openTail(client, request) {
  const stream = open(client.signal.tail, request);
  const tail = {
    values: [],
    gaps: 0,
    close: stream.close,
    async next() {
      const reply = await stream.next();
      tail.cursor = reply.cursor;
      tail.gaps += reply.gap;
      tail.values.push(...payloads(reply.messages));
      return reply;
    },
    /** Reads until this payload has come, and gives all that have. */
    async until(value) {
      while (!tail.values.includes(value)) await tail.next();
      return tail.values;
    },
    async failure() {
      for (;;) await tail.next();
    },
  };
  tail.first = await tail.next();
  return tail;
}

/** Resolves once the headers have come. */
export async function openSubscription(client, channelName) {
  let stream;
  let pending;
  await new Promise((resolve, reject) => {
    stream = open(client.signalChannels.subscribe, { channelName }, { onHeader: resolve });
    pending = stream.next();
    pending.catch(reject);
  });
  const subscription = {
    values: [],
    close: stream.close,
    async next() {
      const reading = pending ?? stream.next();
      pending = undefined;
      const message = await reading;
      subscription.values.push(JSON.parse(message.payloadJson));
      return message;
    },
    async until(value) {
      while (subscription.values.at(-1) !== value) await subscription.next();
      return subscription.values;
    },
    async failure() {
      for (;;) await subscription.next();
    },
  };
  return subscription;
}

export const publishPath = '/code.obp.grpc.signal.g1.SignalChannelsService/Publish';
export const subscribePath = '/code.obp.grpc.signal.g1.SignalChannelsService/Subscribe';
export const tailPath = '/mandate.signals.v1.SignalService/Tail';
export const whoAmIPath = '/mandate.identity.v1.AuthService/WhoAmI';

/** A call as curl would make it. */
export async function post(node, path, body, headers) {
  const response = await fetch(node.httpUrl + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: body?.constructor === Object ? JSON.stringify(body) : body,
    duplex: 'half',
  });
  const json = await response.json();
  return { status: response.status, headers: response.headers, json, reason: json.details?.[0].debug.reason };
}

/** A call whose headers the server has read, and whose body is yet to be sent. */
export async function beginPost(node, path, apiKey) {
  const headers = { 'x-api-key': apiKey, 'content-type': 'application/json', expect: '100-continue' };
  const request = httpRequest(node.httpUrl + path, { method: 'POST', headers });
  const answer = once(request, 'response').then(([response]) => readJson(response));
  await once(request, 'continue');
  return { answer, finish: (body) => request.end(body) && answer };
}
