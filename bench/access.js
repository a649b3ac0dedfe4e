import { services } from 'mandate';
import { outcome, publish, range } from '../test/support/calls.js';
import { actFor, createTenant } from '../test/support/tenant.js';
import { alternate, cpuPerUnit, repeat, reportRatio } from './support/measure.js';
import { allLimits, payloadJson, startMandate } from './support/servers.js';
import { dial, frame } from './support/wire.js';

const callsPerRound = 20_000;

/** Each is false for the benchmark's calls, and only after it has read the request, so all are evaluated. */
const conditions = [
  (n) => `request.body.message_type == "type-${n}"`,
  (n) => `request.body.channel_name.startsWith("closed-${n}.") && !("staff" in user.groups)`,
  (n) => `request.body.payload_json.contains("secret-${n}") || size(request.body.payload_json) > 60000`,
  (n) => `request.body.channel_name.matches("^hr-${n}[.][a-z]+$")`,
  (n) => `request.method == "Publish" && request.body.to_user_id == "" && user.attributes.level > ${n + 10}`,
];

/** `Publish` under a consent and 20 policies, against the plain call of another organization on the same node. */
export async function benchConsent(keep) {
  const { node, agent: plain } = await startMandate(keep);
  const tenant = await createTenant(node);
  const [ana, agent] = [await tenant.addPerson(), await tenant.addAgent()];
  await tenant.system.rateLimit.createRateLimit({ consumerId: agent.consumerId, ...allLimits });
  await tenant.system.policy.setAttributes({ resource: `user/${ana.userId}`, attributes: { level: 3 } });
  for (const n of range(0, 20)) await tenant.deny(['signals:publish'], conditions[n % conditions.length](n));
  const forAna = await actFor(ana, agent, ['signals:publish'], { channelPrefixes: ['bench'] });
  const consentId = forAna.granted.id;
  if ((await outcome(publish(forAna, 'bench', 'secret-17'))) !== 'POLICY_DENIED')
    throw new Error('The policies do not apply');

  const { publish: method } = services.signalChannels.method;
  const body = frame(method, { channelName: 'bench', payloadJson });
  async function loadWith(secret, headers) {
    const connection = await keep(dial(node.grpcAddress, secret, headers));
    return async () =>
      (await cpuPerUnit([node.pid], () => repeat(callsPerRound, 64, () => connection.call(method, body))))[0];
  }
  const pairs = await alternate(
    await loadWith(agent.secret, { 'x-consent-id': consentId }),
    await loadWith(plain.secret),
  );
  const { events } = await tenant.system.audit.listEvents({ consentId, action: 'Publish', pageSize: 1000 });
  if (events.reduce((sum, { count }) => sum + count, 0) !== (pairs.length + 1) * callsPerRound)
    throw new Error('The audit log missed calls');
  reportRatio('Publish under a consent and 20 policies, against the plain call', pairs, 'µs', { atMost: 2 });
}
