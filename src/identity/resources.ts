import type { JsonObject } from '@bufbuild/protobuf';
import type { Resource, ResourceType, ResourceTypes } from '../rpc/authorization/resource.js';
import { type ConsumerRow, selectConsumer, updateConsumer } from './consumers/queries.js';
import { selectKey } from './keys/queries.js';
import { type MemberRow, selectMember, updateMembership } from './users/queries.js';
import { getMember } from './users/users.js';

export function userResource({ user_id, attributes }: MemberRow): Resource {
  return { type: 'user', id: user_id, ownerUserId: user_id, attributes: attributes as JsonObject };
}

export function consumerResource({ id, attributes }: ConsumerRow): Resource {
  return { type: 'consumer', id, attributes: attributes as JsonObject };
}

export function keyResource(key: { id: string; user_id: string; consumer_id: string }): Resource {
  return { type: 'api_key', id: key.id, ownerUserId: key.user_id, parent: `consumer/${key.consumer_id}` };
}

export const identityResourceTypes: ResourceTypes = new Map<string, ResourceType>([
  [
    'user',
    {
      async find(db, { organizationId }, id) {
        const member = await selectMember(db, organizationId, id);
        return member && userResource(member);
      },
      async setAttributes(trx, organizationId, id, attributes) {
        await updateMembership(trx, await getMember(trx, organizationId, id), {
          attributes: JSON.stringify(attributes),
        });
      },
    },
  ],
  [
    'consumer',
    {
      async find(db, { organizationId }, id) {
        const consumer = await selectConsumer(db, organizationId, id);
        return consumer && consumerResource(consumer);
      },
      async setAttributes(trx, organizationId, id, attributes) {
        await updateConsumer(trx, organizationId, id, { attributes: JSON.stringify(attributes) });
      },
    },
  ],
  [
    'api_key',
    {
      async find(db, { organizationId }, id) {
        const key = await selectKey(db, organizationId, id);
        return key && keyResource(key);
      },
    },
  ],
]);
