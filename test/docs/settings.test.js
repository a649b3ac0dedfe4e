import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../../dist/src/platform/config/config.js';
import { root } from '../support/programs.js';

const page = readFileSync(join(root, 'docs/configuration.md'), 'utf8');
const rows = [...page.matchAll(/^\| `([A-Z\d_]+)` \| (?:`(.*?)`)?/gm)].map(([, name, value]) => [
  name,
  value,
]);

test('docs/configuration.md lists every setting, with its true default', () => {
  const { config, known } = loadConfig({});
  expect(rows.map(([name]) => name).sort()).toEqual(known.sort());
  expect(loadConfig(Object.fromEntries(rows)).config).toEqual(config);
});
