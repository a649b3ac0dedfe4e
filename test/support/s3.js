import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { freePort, makeFolder, start } from './programs.js';

const bucket = 'files';

/** The settings for a store. With keys and an address given, AWS's library looks for neither. */
export function s3Env(endpoint, secret = 'secret') {
  return {
    MANDATE_S3_BUCKET: bucket,
    MANDATE_S3_ENDPOINT: endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: secret,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

/** A SeaweedFS of the test's own, with one bucket. */
export async function startS3() {
  const folder = makeFolder();
  const secret = randomUUID();
  const identity = {
    name: 'test',
    credentials: [{ accessKey: 'test', secretKey: secret }],
    actions: ['Admin'],
  };
  writeFileSync(join(folder.path, 's3.json'), JSON.stringify({ identities: [identity] }));
  const flags = {
    dir: folder.path,
    ip: '127.0.0.1',
    'ip.bind': '127.0.0.1',
    'master.telemetry': false,
    'master.peers': 'none',
    'master.volumeSizeLimitMB': 256,
    'volume.minFreeSpace': '10MiB',
    'filer.localSocket': join(folder.path, 'filer.sock'),
    s3: true,
    's3.config': join(folder.path, 's3.json'),
    's3.localSocket': join(folder.path, 's3.sock'),
    's3.port.iceberg': 0,
  };
  for (const part of ['master', 'volume', 'filer', 's3'])
    for (const port of ['port', 'port.grpc']) flags[`${part}.${port}`] = await freePort();
  const args = Object.entries(flags).map(([name, value]) => `-${name}=${value}`);
  const program = start('weed', ['server', ...args], { cwd: folder.path });
  const url = `http://127.0.0.1:${flags['s3.port']}`;
  const aws = new AwsClient({ accessKeyId: 'test', secretAccessKey: secret, service: 's3', retries: 0 });
  const server = {
    url,
    env: s3Env(url, secret),
    async keys() {
      const listing = await (await aws.fetch(`${url}/${bucket}?list-type=2`)).text();
      return [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key);
    },
    async remove() {
      await program.stop('SIGKILL');
      folder.remove();
    },
  };
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100))
    if ((await aws.fetch(`${url}/${bucket}`, { method: 'PUT' }).catch(() => ({}))).ok) return server;
  await server.remove();
  throw new Error(`SeaweedFS has not come up:\n${program.stderr}`);
}
