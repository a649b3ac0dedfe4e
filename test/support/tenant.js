import { randomUUID } from 'node:crypto';
import { createGrpcTransport } from '@connectrpc/connect-node';
import { createClient } from 'mandate';
import { Effect } from 'mandate/gen/mandate/access/v1/policy_pb';
import { adminKey } from './node.js';

/** The typed client, over gRPC, with the node's `interceptors` if a test has given it any. */
export function connect(node, apiKey, organizationId = '', consentId = '') {
  return createClient({
    url: `http://${node.grpcAddress}`,
    apiKey,
    organizationId,
    consentId,
    createTransport: (options) =>
      createGrpcTransport({
        ...options,
        interceptors: [...options.interceptors, ...(node.interceptors ?? [])],
      }),
  });
}

/** A new organization. `system` is the system admin, working in it. */
export async function createTenant(node) {
  const { organization } = await connect(node, adminKey).organization.createOrganization({ name: 'Test' });
  const system = connect(node, adminKey, organization.id);

  async function equip(user, keyOptions) {
    const { consumer } = await system.consumer.createConsumer({ name: 'App' });
    const { apiKey, secret } = await system.consumer.createApiKey({
      consumerId: consumer.id,
      userId: user.id,
      ...keyOptions,
    });
    const ids = { userId: user.id, consumerId: consumer.id, keyId: apiKey.id };
    const under = (consentId) => connect(node, secret, '', consentId);
    return { ...connect(node, secret), ...ids, email: user.email, secret, under };
  }

  async function addPolicy(effect, permissions, condition) {
    return (await system.policy.createPolicy({ name: 'Test', effect, permissions, condition })).policy;
  }

  return {
    id: organization.id,
    system,
    /** A custom role, under a name of its own. */
    async addRole(permissions, channelPrefixes) {
      return (await system.role.createRole({ name: randomUUID(), permissions, channelPrefixes })).role.name;
    },
    async addGroup(members, more) {
      const { group } = await system.group.createGroup({ name: randomUUID(), ...more });
      if (members.length > 0)
        await system.group.addGroupMembers({ id: group.id, userIds: members.map(({ userId }) => userId) });
      return group;
    },
    allow: (permissions, condition) => addPolicy(Effect.ALLOW, permissions, condition),
    deny: (permissions, condition) => addPolicy(Effect.DENY, permissions, condition),
    /** A client for a new service account with a consumer and a key, and their ids. */
    async addAgent(roles = ['member'], keyOptions = {}) {
      return equip((await system.user.createServiceAccount({ name: randomUUID(), roles })).user, keyOptions);
    },
    async addPerson(roles = ['member'], keyOptions = {}) {
      return equip(
        (await system.user.createUser({ email: `${randomUUID()}@example.com`, roles })).user,
        keyOptions,
      );
    },
  };
}

/** A client for an agent under a new consent of a person's, with that consent as `granted`. */
export async function actFor(person, agent, permissions, terms) {
  const { consent } = await person.consent.createConsent({
    consumerId: agent.consumerId,
    permissions,
    ...terms,
  });
  return { ...agent.under(consent.id), granted: consent };
}

/** A member of a new organization. */
export async function createAgent(node, roles) {
  return (await createTenant(node)).addAgent(roles);
}
