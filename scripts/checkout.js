// Makes a fresh or changed checkout runnable. It runs before anything is installed, so it may
// import only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = readJson('package.json');
/** The console shows this page's code. */
const connectPage = 'docs/connect.md';
const isOfConsole = (file) => file.startsWith('src/console/') || file === connectPage;

/** What is built, each only if one of its own sources has changed. */
const targets = [
  {
    stampPath: join(root, 'dist', '.server-sources'),
    isSource: (file) => !isOfConsole(file),
    make() {
      for (const folder of ['src', 'gen'])
        rmSync(join(root, 'dist', folder), { recursive: true, force: true });
      run(process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
      for (const file of filesUnder('src').filter((path) => /\.(sql|lua)$/.test(path))) {
        cpSync(join(root, file), join(root, 'dist', file));
      }
      run(process.execPath, [join(root, 'scripts', 'bundle.js')]);
    },
  },
  {
    stampPath: join(root, 'dist', '.console-sources'),
    isSource: (file) => isOfConsole(file) || !file.startsWith('src/') || file.startsWith('src/client/'),
    make() {
      const vite = join(root, 'node_modules', 'vite', 'bin', 'vite.js');
      // Under a test runner, React would be built for development.
      run(process.execPath, [vite, 'build', 'src/console'], {
        env: { ...process.env, NODE_ENV: 'production' },
      });
    },
  },
];

/** Installs and builds what is missing. Every command of a checkout comes through here, so it hashes the sources once. */
export function makeRunnable() {
  const stale = findStale();
  install({ tools: stale.length > 0 });
  build(stale);
}

/** Installs the packages, unless each pinned version is there already. */
export function install({ tools = findStale().length > 0 } = {}) {
  requireNode();
  const wanted = { ...manifest.dependencies, ...(tools ? manifest.devDependencies : {}) };
  const isThere = ([name, version]) => readJson('node_modules', name, 'package.json')?.version === version;
  if (Object.entries(wanted).every(isThere)) return;
  console.error('Installing packages…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'], {
    shell: process.platform === 'win32',
  });
}

/** Compiles into dist/ whatever was not built from these very sources. */
export function build(stale = findStale()) {
  if (stale.length > 0) console.error('Building…');
  for (const { stampPath, stamp, make } of stale) {
    rmSync(stampPath, { force: true });
    make();
    writeFileSync(stampPath, stamp);
  }
}

/** The files in a folder of the checkout, at any depth, as sorted paths from its root. */
export function filesUnder(folder) {
  return readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}

/** Runs a program and exits if it fails. Its output goes to stderr: stdout is the command's own. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`"${command} ${args.join(' ')}" failed${error ? `: ${error.message}` : '.'}`);
  process.exit(status ?? 1);
}

function requireNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Mandate needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

function findStale() {
  requireNode();
  const hashes = targets.map(() => createHash('sha256'));
  for (const file of [
    'package.json',
    'tsconfig.json',
    'scripts/bundle.js',
    connectPage,
    ...filesUnder('src'),
    ...filesUnder('gen'),
  ]) {
    const content = readFileSync(join(root, file));
    for (const [index, { isSource }] of targets.entries())
      if (isSource(file)) hashes[index].update(file).update(content);
  }
  return targets
    .map((target, index) => ({ ...target, stamp: hashes[index].digest('hex') }))
    .filter(({ stampPath, stamp }) => !existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== stamp);
}

function readJson(...path) {
  const file = join(root, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}
