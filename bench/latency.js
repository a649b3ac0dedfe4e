import { setTimeout as sleep } from 'node:timers/promises';
import { fromBinary } from '@bufbuild/protobuf';
import { services } from 'mandate';
import { figure, percentile, repeat } from './support/measure.js';
import { payloadJson, startMandate } from './support/servers.js';
import { dial, frame, Receipts } from './support/wire.js';

const subscribers = 10;

export async function benchLatency(keep, { onRedis }) {
  const { node, agent } = await startMandate(keep, { onRedis });
  const latencies = await measureLatency(keep, node, agent, {
    channelName: 'bench',
    perSecond: 1000,
    count: 10_000,
  });
  const [p50, p99] = [0.5, 0.99].map((share) => figure(percentile(latencies, share)));
  console.log(
    `Delivery latency at 1,000 a second, ${onRedis ? 'on Redis' : 'embedded'}: p50 ${p50} ms, p99 ${p99} ms`,
  );
}

/** The milliseconds from just before each Publish is sent until each Tail has it, after 3 s to warm up. */
export async function measureLatency(keep, node, agent, { channelName, perSecond, count }) {
  const warmUpMessages = 3 * perSecond;
  const messages = warmUpMessages + count;
  const { publish } = services.signalChannels.method;
  const { tail } = services.signal.method;
  const [sentAt, latencies, receipts] = [[], [], new Receipts()];
  await repeat(subscribers, 1, async () => {
    const connection = await keep(dial(node.grpcAddress, agent.secret));
    await connection.listen(tail, { channelName }, (bytes) => {
      const now = performance.now();
      const numbers = fromBinary(tail.output, bytes).messages.map(({ messageType }) => Number(messageType));
      for (const number of numbers) if (number >= warmUpMessages) latencies.push(now - sentAt[number]);
      receipts.add(numbers.length);
    });
  });

  const publisher = await keep(dial(node.grpcAddress, agent.secret));
  const calls = [];
  // By the clock, not by the replies: a slow server does not slow the load.
  for (const startedAt = performance.now(); calls.length < messages; await sleep(1)) {
    while (calls.length < Math.min(((performance.now() - startedAt) * perSecond) / 1000, messages)) {
      const body = frame(publish, { channelName, messageType: String(calls.length), payloadJson });
      sentAt.push(performance.now());
      calls.push(publisher.call(publish, body));
    }
  }
  await Promise.all([...calls, receipts.reach(messages * subscribers)]);
  return latencies;
}
