import { services } from 'mandate';
import { range } from '../test/support/calls.js';
import { startSmtp } from '../test/support/smtp.js';
import { alternate, cpuPerUnit, repeat, reportRatio } from './support/measure.js';
import { payloadJson, startBareServer, startMandate } from './support/servers.js';
import { dial, frame } from './support/wire.js';

const callsPerRound = 20_000;
const inFlight = 64;

export async function benchPublish(keep, { onRedis, afterJob, isSpread }) {
  const smtp = afterJob ? await keep(startSmtp()) : undefined;
  const { node, redis, system, agent, confirmCounted } = await startMandate(keep, {
    onRedis,
    env: smtp?.env,
  });
  if (smtp) {
    await system.user.inviteUser({ email: 'ana@example.com' });
    await smtp.take('ana@example.com');
  }
  const bare = await startBareServer(keep);
  const { publish } = services.signalChannels.method;
  const bodies = range(0, isSpread ? 2 * inFlight : 1).map((n) =>
    frame(publish, { channelName: `bench${n}`, payloadJson }),
  );
  let sent = 0;

  async function loadFor({ grpcAddress }, pids) {
    const connection = await keep(dial(grpcAddress, agent.secret));
    return () =>
      cpuPerUnit(pids, () =>
        repeat(callsPerRound, inFlight, () => connection.call(publish, bodies[sent++ % bodies.length])),
      );
  }
  const pairs = await alternate(
    await loadFor(node, redis ? [node.pid, redis.pid] : [node.pid]),
    await loadFor(bare, [bare.pid]),
  );
  await confirmCounted((pairs.length + 1) * callsPerRound);

  const against = (ours) => pairs.map(([cpu, [theirs]]) => [ours(cpu), theirs]);
  const nodeAlone = against(([ofNode]) => ofNode);
  if (onRedis) {
    const name = `Publish on Redis${isSpread ? `, to ${bodies.length} channels` : ''}`;
    reportRatio(
      `${name}, node and Redis`,
      against(([ofNode, ofRedis]) => ofNode + ofRedis),
      'µs',
      { atMost: 3.5 },
    );
    reportRatio(`${name}, node alone`, nodeAlone, 'µs');
  } else {
    reportRatio(`Publish, embedded${afterJob ? ', after a job has run' : ''}`, nodeAlone, 'µs', {
      atMost: 2.25,
    });
  }
}
