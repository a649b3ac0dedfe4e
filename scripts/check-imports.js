// Holds the folders of src/ to their order, so that none can come to depend on a later one.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { filesUnder, root } from './checkout.js';

const frame = ['platform', 'rpc'];
const features = [
  'audit',
  'settings',
  'identity',
  'access',
  'limits',
  'signals',
  'ledger',
  'vault',
  'models',
  'knowledge',
  'sources',
  'documents',
  'entities',
  'plugins',
  'agents',
  'workflows',
  'mcp',
  'operations',
];
const order = [...frame, ...features, 'app.ts'];
// These use the API like any outside program. `mandate serve` also starts the server, the operator's
// commands reach the stores, and the others find the server through its data folder.
const outsiders = {
  client: [],
  cli: ['client/index.js', 'app.js', 'operations/offline.js', 'platform/data-folder.js'],
  // Not through the client's index, which would put every service into the first page.
  console: ['client/errors.js', 'client/reconnecting.js', 'client/tail.js', 'client/watch-run.js'],
};

function faultOf(file, target) {
  const from = file.split('/')[0];
  const to = target.split('/')[0];
  if (from === to) return undefined;
  if (from in outsiders) {
    return outsiders[from].includes(target) ? undefined : `${from}/ must use the API instead`;
  }
  if (!order.includes(from)) return `${from} is not listed in scripts/check-imports.js`;
  if (!order.slice(0, order.indexOf(from)).includes(to)) return `${to} does not come before ${from}`;
  if (features.includes(to) && target !== `${to}/index.js`) return `import ${to} through its index`;
  return undefined;
}

for (const path of filesUnder('src').filter((name) => /\.tsx?$/.test(name))) {
  const source = readFileSync(`${root}/${path}`, 'utf8');
  for (const [, specifier] of source.matchAll(/\b(?:from|import)\s*\(?\s*['"](\.[^'"]*)['"]/g)) {
    const target = posix.join(posix.dirname(path), specifier);
    const fault = target.startsWith('src/') && faultOf(path.slice(4), target.slice(4));
    if (!fault) continue;
    console.error(`${path} imports ${specifier}: ${fault}.`);
    process.exitCode = 1;
  }
}
