import { services } from 'mandate';
import { outcome } from '../test/support/calls.js';
import { withoutAddressLimits } from '../test/support/node.js';
import { addLogin, logIn, newEmail, password } from '../test/support/sign-in.js';
import { measureLatency } from './latency.js';
import { alternate, cpuPerUnit, figure, percentile, repeat, reportRatio } from './support/measure.js';
import { allLimits, payloadJson, startMandate } from './support/servers.js';
import { dial, frame } from './support/wire.js';

/** The same call on one node, with an access token and with an API key. Both have all six limits. */
export async function benchToken(keep) {
  const { node, system, agent } = await startMandate(keep);
  const login = await addLogin(node, system);
  const { consumerId } = await login.auth.whoAmI({});
  await system.rateLimit.createRateLimit({ consumerId, ...allLimits });
  const { publish } = services.signalChannels.method;
  const body = frame(publish, { channelName: 'bench', payloadJson });
  const callsPerRound = 20_000;
  async function loadWith(secret) {
    const connection = await keep(dial(node.grpcAddress, secret));
    return async () =>
      (
        await cpuPerUnit([node.pid], () => repeat(callsPerRound, 64, () => connection.call(publish, body)))
      )[0];
  }
  const pairs = await alternate(await loadWith(login.accessToken), await loadWith(agent.secret));
  const { counters } = await system.rateLimit.getCounters({ consumerId, userId: login.userId });
  if (counters.at(-1).callsMade < pairs.length * callsPerRound) throw new Error('The limiter missed calls');
  reportRatio('Publish with a token, against an API key', pairs, 'µs', { atMost: 1.1 });
}

/** Delivery latency while 64 callers log in as fast as they can, against that of the quiet node. */
export async function benchLoginStorm(keep) {
  const { node, system, agent } = await startMandate(keep);
  const emails = Array.from({ length: 64 }, () => newEmail());
  for (const email of emails) await system.user.createUser({ email, password });
  const measure = (channelName) =>
    measureLatency(keep, node, agent, { channelName, perSecond: 200, count: 2000 });
  const quiet = await measure('quiet');
  let [logins, isStorming] = [0, true];
  const startedAt = performance.now();
  const storm = emails.map(async (email) => {
    for (; isStorming; logins++) await logIn(node, email);
  });
  const stormy = await measure('stormy');
  const perSecond = (1000 * logins) / (performance.now() - startedAt);
  isStorming = false;
  await Promise.all(storm);
  const show = (latencies) => [0.5, 0.99, 1].map((share) => figure(percentile(latencies, share))).join(' / ');
  console.log(
    `Delivery, p50 / p99 / slowest: ${show(stormy)} ms at ${figure(perSecond)} logins a second, against ${show(quiet)} ms`,
  );
}

/** How long a wrong password takes for an account, against a name that has none. */
export async function benchLoginTiming(keep) {
  const { node, system } = await startMandate(keep, { env: withoutAddressLimits });
  const time = async (email) => {
    const startedAt = performance.now();
    const reason = await outcome(logIn(node, email, 'Wrong'));
    if (reason !== 'LOGIN_FAILED') throw new Error(`A wrong password gave ${reason}`);
    return performance.now() - startedAt;
  };
  const known = Array.from({ length: 100 }, () => newEmail());
  for (const email of known) await system.user.createUser({ email, password });
  const pairs = [];
  for (const email of [...known, ...known]) pairs.push([await time(email), await time(newEmail())]);
  reportRatio('A wrong password for an account, against none', pairs, 'ms');
}
