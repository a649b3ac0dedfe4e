import type { JsonObject } from '@bufbuild/protobuf';
import {
  CredentialSchema,
  CredentialService,
  UpdateCredentialRequestSchema,
} from '../../../gen/mandate/vault/v1/credential_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Probes } from '../testing/probe.js';
import { testCredential } from '../testing/testing.js';
import type { Vault } from '../vault.js';
import {
  addCredential,
  changeCredential,
  describeChanges,
  describeCredential,
  getCredential,
  ownersFor,
  removeCredential,
  requirePlatformRight,
} from './credentials.js';
import { type CredentialRow, selectCredentials } from './queries.js';

export function credentialEndpoints(vault: Vault, probes: Probes): Endpoint[] {
  const { platform } = vault;
  const { db } = platform;
  return implement(CredentialService, {
    async createCredential(request, call) {
      const { caller } = call;
      if (request.platform) requirePlatformRight(call);
      const owner = request.platform ? null : caller.organizationId;
      const row = await call.commit(describeCredential, (trx, announce) =>
        addCredential(platform, { trx, announce, caller }, owner, request),
      );
      return { credential: toCredential(row) };
    },
    async getCredential({ id }, { caller }) {
      return { credential: toCredential(await getCredential(db, caller, id)) };
    },
    async listCredentials(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: CredentialSchema,
        select: (page) => selectCredentials(db, ownersFor(call.caller), page),
        toItem: toCredential,
        maxBatchRows: 200,
      });
      return { credentials: items, nextPageToken };
    },
    async updateCredential(request, call) {
      const changes = changesOf(UpdateCredentialRequestSchema, request);
      const { after } = await call.commit(describeChanges, (trx, announce) =>
        changeCredential(platform, { trx, announce, caller: call.caller }, request.id, changes),
      );
      return { credential: toCredential(after) };
    },
    async deleteCredential({ id }, call) {
      await call.commit(describeCredential, (trx, announce) =>
        removeCredential({ trx, announce, caller: call.caller }, id),
      );
      return {};
    },
    async revealCredential({ id }, call) {
      const row = await getCredential(db, call.caller, id);
      const { data } = vault.unseal(call, row, 'reveal');
      // Its event is stored before the secret leaves.
      return call.commit(
        { resource: `credential/${id}`, details: { fields: row.secret_fields } },
        async () => ({ data }),
      );
    },
    testCredential: ({ id }, call) => testCredential(vault, call, id, probes),
  });
}

function toCredential(row: CredentialRow) {
  return {
    id: row.id,
    name: row.name,
    type: row.type,
    environment: row.environment,
    description: row.description,
    tags: row.tags,
    data: row.shown_data as JsonObject,
    secretFields: row.secret_fields,
    platform: row.organization_id === null,
    disabled: row.disabled,
    expireTime: toTimestamp(row.expires_at),
    lastTest: row.tested_at
      ? { passed: row.test_passed, message: row.test_message, time: toTimestamp(row.tested_at) }
      : undefined,
    creatorUserId: row.creator_user_id,
    createTime: toTimestamp(row.created_at),
    updateTime: toTimestamp(row.updated_at),
  };
}
