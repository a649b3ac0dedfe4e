import { randomUUID } from 'node:crypto';
import { createGrpcTransport } from '@connectrpc/connect-node';
import { createClient } from 'mandate';
import { adminKey } from './node.js';

/** The typed client, over gRPC. */
export function connect(node, apiKey, organizationId = '') {
  return createClient({
    url: `http://${node.grpcAddress}`,
    apiKey,
    organizationId,
    createTransport: createGrpcTransport,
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
    return { ...connect(node, secret), ...ids, email: user.email, secret };
  }

  return {
    id: organization.id,
    system,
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

/** A member of a new organization. */
export async function createAgent(node, roles) {
  return (await createTenant(node)).addAgent(roles);
}
