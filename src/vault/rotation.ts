import { KeyringService } from '../../gen/mandate/vault/v1/keyring_pb.js';
import { ApiError, quote } from '../platform/errors.js';
import type { Keyring } from '../platform/secrets/keyring.js';
import { findNewerKey, reseal, retireKeys, type SealedColumn } from '../platform/secrets/rotation.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import { readToken, toToken } from '../rpc/paging.js';

const batchSize = 100;

export function rotationEndpoints(keyring: Keyring, columns: readonly SealedColumn[]): Endpoint[] {
  const isPosition = (text: string) =>
    columns.some(({ table }) => text.startsWith(`${table} `)) && /^\w+ [\w-]* [^ ]+$/.test(text);
  return implement(KeyringService, {
    rotateSecrets({ pageToken }, call) {
      const keyId = keyring.firstKeyId;
      const [table, after = '', begunWith = keyId] = pageToken
        ? readToken(pageToken, isPosition).split(' ')
        : [];
      if (begunWith !== keyId)
        throw new ApiError(
          'ENCRYPTION_KEYS_MISSING',
          `The rotation began with the key ${quote(begunWith)}, and this node's first is ${quote(keyId)}. Give every node the same MANDATE_ENCRYPTION_KEYS.`,
        );
      const index = Math.max(
        0,
        columns.findIndex((column) => column.table === table),
      );
      const [column, following] = columns.slice(index) as [SealedColumn, SealedColumn?];
      const describe = ({
        resealedCount,
        retiredKeyIds = [],
      }: {
        resealedCount: number;
        retiredKeyIds?: string[];
      }) => ({
        resource: `encryption_key/${keyId}`,
        details: { table: column.table, resealed: resealedCount, retired: retiredKeyIds },
      });
      return call.commit(describe, async (trx) => {
        const newer = await findNewerKey(trx, keyring);
        if (newer)
          throw new ApiError(
            'ENCRYPTION_KEYS_MISSING',
            `This node's first key is ${quote(keyId)}, and ${quote(newer)} is newer. Put the newest first on every node.`,
          );
        const { count, unreadable, last } = await reseal(trx, keyring, column, { after, limit: batchSize });
        const progress = { keyId, resealedCount: count, unreadable };
        const next = last ? column : following;
        if (next)
          return {
            ...progress,
            nextPageToken: toToken({ page_key: `${next.table} ${last ?? ''} ${keyId}` }),
          };
        const { retired, needed } = await retireKeys(trx, keyring, columns);
        return { ...progress, retiredKeyIds: retired, neededKeyIds: needed };
      });
    },
  });
}
