import type { UploadPluginRequest } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { keepOriginal, storeOriginal } from '../../knowledge/index.js';
import { ApiError, invalidField, quote, shorten } from '../../platform/errors.js';
import { requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type StoredEntry, toEntry } from '../catalogue/entry.js';
import { selectServing } from '../catalogue/queries.js';
import { addVersion, chooseOwner, describeVersion, toResource } from '../catalogue/versions.js';
import type { Tool } from '../plugin.js';
import type { Plugins } from '../plugins.js';
import { invalidPlugin } from './faults.js';
import { type Manifest, readManifest } from './manifest.js';
import { digestOf, type Files, manifestPath, toModules, unpack } from './unpacking.js';

export async function uploadPlugin(
  plugins: Plugins,
  call: Call,
  { filename, content, system }: UploadPluginRequest,
): Promise<{ entry: StoredEntry; duplicate: boolean }> {
  const owner = chooseOwner(call, system);
  if (!/\.zip$/i.test(filename.trim())) throw invalidField('filename', 'must end in .zip.');
  const { manifest, digest } = await plugins.uploads.run(call.caller.organizationId, () =>
    examine(plugins, call, content),
  );
  const { pid, version, tags, definition } = manifest;

  const serving = await selectServing(plugins.db, [owner], pid);
  if (serving?.digest === digest && serving.blob_key && (await plugins.blobs.has(serving.blob_key)))
    return { entry: toEntry(serving), duplicate: true };

  const blob_key = await storeOriginal(plugins, owner ?? 'system', content, call.signal);
  const entry = await call.commit(describeVersion, async (trx, announce) => {
    await keepOriginal(trx, blob_key);
    return addVersion(
      plugins,
      { trx, announce, caller: call.caller },
      {
        organization_id: owner,
        pid,
        version,
        tags,
        definition: JSON.stringify(definition),
        digest,
        blob_key,
        size_bytes: content.length,
      },
    );
  });
  return { entry, duplicate: false };
}

/** Refuses whatever would make every call fail. */
async function examine(plugins: Plugins, call: Call, content: Uint8Array) {
  call.throwIfAborted();
  const files = await unpack(content);
  const manifest = readManifest(files.get(manifestPath) ?? new Uint8Array());
  requirePermissionOn(call, 'plugins:write', toResource(manifest.pid));
  for (const tool of manifest.definition.tools) await checkSchema(plugins, call, tool);
  await checkCode(plugins, call, manifest, files);
  return { manifest, digest: digestOf(files) };
}

async function checkSchema(
  { validator }: Plugins,
  { caller }: Call,
  { name, parameters }: Tool,
): Promise<void> {
  await validator.requireObjectSchema(caller.organizationId, parameters).catch((error) => {
    if (!(error instanceof ApiError) || error.reason !== 'SCHEMA_INVALID') throw error;
    throw invalidPlugin(`In the parameters of the tool ${name}, the ${error.message}`);
  });
}

async function checkCode({ sandbox }: Plugins, call: Call, { pid, definition }: Manifest, files: Files) {
  const { main } = definition.runner;
  const modules = toModules(files);
  if (!modules.places.has(main))
    throw invalidPlugin(`main is ${quote(main)}, and the archive has no .js or .mjs file by that path.`);
  const outcome = await sandbox.run({
    organizationId: call.caller.organizationId,
    pid,
    task: { modules, order: { main, exported: definition.tools.map(({ name }) => name) } },
    signal: call.signal,
  });
  if (outcome.kind !== 'returned')
    throw invalidPlugin(`The code does not load, since it ${shorten(outcome.problem, 500)}`);
}
