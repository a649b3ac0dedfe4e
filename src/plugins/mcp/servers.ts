import { hash } from 'node:crypto';
import type { AddMcpServerRequest } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { invalidField, quote } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { originOf } from '../../rpc/local.js';
import { storeSecret } from '../calling/secrets.js';
import { Transcript } from '../calling/transcript.js';
import { type StoredEntry, toEntry } from '../catalogue/entry.js';
import { updateVersion } from '../catalogue/queries.js';
import {
  addVersion,
  changeVersion,
  chooseOwner,
  describeVersion,
  getVersionToChange,
} from '../catalogue/versions.js';
import { type Definition, isReserved } from '../definition.js';
import type { Plugins } from '../plugins.js';
import { secretOf } from './calling.js';
import { discover } from './discovery.js';

export async function addServer(
  plugins: Plugins,
  call: Call,
  request: AddMcpServerRequest,
): Promise<StoredEntry> {
  const { pid, secret, approvalTools } = request;
  const owner = chooseOwner(call, request.system);
  if (isReserved(pid))
    throw invalidField('pid', 'begins with "mandate.", as only those of built-in plugins can.');
  const visit = {
    url: readAddress(request.url),
    secret,
    origin: originOf(call),
    transcript: new Transcript(),
  };
  const definition = await discover(plugins, visit, request);
  const unknown = approvalTools.find(
    (name) => name !== '*' && !definition.runner.names.flat().includes(name),
  );
  if (unknown !== undefined)
    throw invalidField('approval_tools', `has ${quote(unknown)}, which is not a tool of the server.`);

  return call.commit(describeVersion, async (trx, announce) => {
    const writing = { trx, announce, caller: call.caller };
    const kept = { name: `secret of ${pid}`, secret, hosts: definition.hosts };
    return addVersion(plugins, writing, {
      organization_id: owner,
      pid,
      version: 'mcp',
      tags: [...new Set(request.tags)].filter(Boolean),
      ...toColumns(definition),
      size_bytes: 0,
      credential_id: secret ? await storeSecret(plugins, writing, owner, kept) : null,
    });
  });
}

export async function refreshServer(plugins: Plugins, call: Call, id: string): Promise<StoredEntry> {
  const entry = await getVersionToChange(plugins.db, call, id);
  const { runner } = entry;
  if (runner.kind !== 'mcp')
    throw invalidField('id', 'is that of an archive. To change one, upload it again.');
  const origin = originOf(call);
  const visit = {
    url: runner.url,
    secret: await secretOf(plugins, origin, entry),
    origin,
    transcript: new Transcript(),
  };
  const columns = toColumns(
    await discover(plugins, visit, { ...entry, approvalTools: runner.approvalTools }),
  );
  return changeVersion(call, id, async ({ trx }, { stored }) =>
    toEntry(await updateVersion(trx, stored, columns)),
  );
}

function toColumns(definition: Definition) {
  const json = JSON.stringify(definition);
  return { definition: json, digest: hash('sha256', json) };
}

/** Everyone who sees the catalogue sees it, so it has no place for a secret. */
function readAddress(text: string): string {
  const url = URL.parse(text.trim());
  if (url && ['http:', 'https:'].includes(url.protocol) && url.href === url.origin + url.pathname)
    return url.href;
  throw invalidField('url', 'must be an http or https URL, with no user, query or fragment.');
}
