import { connect as connectToNats } from '@nats-io/transport-node';
import { services } from 'mandate';
import { freePort, start, waitForPort } from '../test/support/programs.js';
import { alternate, cpuPerUnit, repeat, reportRatio } from './support/measure.js';
import { payloadJson, startBareServer, startMandate } from './support/servers.js';
import { countInReply, dial, frame, Receipts } from './support/wire.js';

const subscribers = 200;
const batchSize = 100;
const channelName = 'bench';

export async function benchSubscribe(keep) {
  const { node, agent, confirmCounted } = await startMandate(keep);
  const { subscribe } = services.signalChannels.method;
  const measure = async (server) =>
    roundOf(await overGrpc(keep, server, agent.secret, subscribe, () => 1), 10);
  const pairs = await alternate(await measure(node), await measure(await startBareServer(keep)));
  await confirmCounted((pairs.length + 1) * 10 * batchSize);
  reportRatio('Subscribe, per delivery', pairs, 'µs', { atMost: 0.25 });
}

export async function benchTail(keep) {
  const { node, agent, confirmCounted } = await startMandate(keep);
  const ours = await overGrpc(keep, node, agent.secret, services.signal.method.tail, countInReply);
  const pairs = await alternate(roundOf(ours, 50), roundOf(await overNats(keep), 50));
  await confirmCounted((pairs.length + 1) * 50 * batchSize);
  reportRatio('Tail, per delivery', pairs, 'µs', { atMost: 1.75 });
}

/** A round publishes each batch once every subscriber has the one before. */
function roundOf({ pid, receipts, publishBatch }, batches) {
  const deliver = async () => {
    const goal = receipts.count + batchSize * subscribers;
    await Promise.all([publishBatch(), receipts.reach(goal)]);
    if (receipts.count !== goal) throw new Error('More messages came than were sent');
  };
  return async () =>
    (await cpuPerUnit([pid], async () => (await repeat(batches, 1, deliver)) * batchSize * subscribers))[0];
}

async function overGrpc(keep, { grpcAddress, pid }, secret, method, countIn) {
  const receipts = new Receipts();
  await repeat(subscribers, 1, async () => {
    const connection = await keep(dial(grpcAddress, secret));
    await connection.listen(method, { channelName }, (bytes) => receipts.add(countIn(bytes)));
  });
  const { publishBatch } = services.signal.method;
  const body = frame(publishBatch, { channelName, messages: Array(batchSize).fill({ payloadJson }) });
  const publisher = await keep(dial(grpcAddress, secret));
  return { pid, receipts, publishBatch: () => publisher.call(publishBatch, body) };
}

async function overNats(keep) {
  const port = await freePort();
  const { child } = await keep(start('nats-server', ['--addr', '127.0.0.1', '--port', String(port)]));
  await waitForPort(port);
  const open = async () => {
    const connection = await connectToNats({ servers: `127.0.0.1:${port}` });
    await keep({ stop: () => connection.close() });
    return connection;
  };
  const receipts = new Receipts();
  await repeat(subscribers, 1, async () => {
    const connection = await open();
    connection.subscribe(channelName, { callback: (error) => receipts.add(error ? 0 : 1) });
    await connection.flush();
  });
  const publisher = await open();
  const payload = Buffer.from(payloadJson);
  return {
    pid: child.pid,
    receipts,
    publishBatch() {
      for (let sent = 0; sent < batchSize; sent++) publisher.publish(channelName, payload);
      return publisher.flush();
    },
  };
}
