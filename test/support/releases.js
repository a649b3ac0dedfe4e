// What test/releases holds of each release: a backup, and what its API then said of the things in it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJson } from '@bufbuild/protobuf';
import { services } from 'mandate';
import { root } from './programs.js';

export const releasesPath = join(root, 'test/releases');
export const releaseKeys = {
  MANDATE_ENCRYPTION_KEYS: `release:${Buffer.alloc(32, 'no secret').toString('base64')}`,
};

/** Oldest first. Each is named by its last migration. */
export function listReleases() {
  const names = readdirSync(releasesPath).flatMap((file) => /^(\d+)\.json$/.exec(file)?.[1] ?? []);
  return names.sort().map((name) => ({
    name,
    backup: join(releasesPath, `${name}.tar.gz`),
    ...JSON.parse(readFileSync(join(releasesPath, `${name}.json`), 'utf8')),
  }));
}

/** @param name such as `file.getFile` */
export async function readAsJson(client, name, request) {
  const [service, method] = name.split('.');
  const reply = await client[service][method](request);
  return toJson(services[service].method[method].output, reply);
}
