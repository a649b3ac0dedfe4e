import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { startScriptedModel } from '../support/agents.js';
import { describeWith, forSuite, forTest, isLong, testAll } from '../support/fixtures.js';
import { findProgram, makeFolder, mustRun, root, start } from '../support/programs.js';

const ports = { MANDATE_HTTP_PORT: '0', MANDATE_GRPC_PORT: '0' };
const installed = join(root, 'node_modules');
const npm = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  ONNXRUNTIME_NODE_INSTALL: 'skip',
};

/** A new repository with this checkout's files as they are now, committed or not. */
async function snapshot(path) {
  const files = (
    await mustRun('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root })
  ).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(path, file));
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ])
    await mustRun('git', args, { cwd: path });
}

describeWith([testAll, 'git', 'curl', 'bash', 'tar'], 'a new user', { timeout: 600_000 }, () => {
  const suite = forSuite(async (keep) => {
    const { path } = await keep(makeFolder());
    await snapshot(join(path, 'source'));
    // An `npm ci` that lends the packages which are installed here, and the real npm for all else.
    const script = `#!/bin/sh\n[ "$1" = ci ] || exec '${findProgram('npm')}' "$@"\nln -s '${installed}' node_modules\n`;
    mkdirSync(join(path, 'bin'));
    writeFileSync(join(path, 'bin', 'npm'), script, { mode: 0o755 });
    return {
      path,
      source: join(path, 'source'),
      lending: { PATH: join(path, 'bin') + delimiter + process.env.PATH },
    };
  });

  /** Starts a server, and types its first command and the README's quick start into one shell. */
  async function tryOut(command, args, cwd, env) {
    const model = await forTest(startScriptedModel());
    Object.assign(model.script, { assessor: 'ATOM', reporter: 'A checklist.' });
    const settings = {
      OPENAI_BASE_URL: model.url,
      MANDATE_DEFAULT_MODEL: 'scripted',
      ...(!isLong && { MANDATE_LOCAL_EMBEDDINGS: 'off' }),
    };
    const server = await forTest(
      start(command, args, { cwd, env: { ...ports, ...npm, ...settings, ...env } }),
    );
    const [firstCommand] = await server.waitFor(/curl .*-d '.*'\n/s);
    expect(JSON.parse(await mustRun('bash', ['-c', firstCommand]))).toMatchObject({ channelName: 'hello' });
    // Two pages stand for the docs. A checkout's build reads the first.
    if (!isLong)
      await mustRun('bash', ['-c', 'find docs -name "*.md" ! -name connect.md ! -name vault.md -delete'], {
        cwd,
      });
    const [section] = /## Quick start.*?\n## /s.exec(readFileSync(join(root, 'README.md'), 'utf8'));
    const lines = [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join('');
    expect(await mustRun('bash', ['-euo', 'pipefail', '-c', lines], { cwd, env: npm })).toMatch(
      /^Published .*\n.*\{"id": 42\}\n.*"totalCount":"1".*ping \{"n": 1\}\npong \{"n": 1\}\n.*vault\.md.*30 days.*30 days/s,
    );
    await server.stop();
    expect(server.stderr).toContain('"msg":"Stopped"');
  }

  test("runs npm start in a fresh clone, then the README's quick start", async () => {
    const cwd = join(suite.path, 'clone');
    await mustRun('git', ['clone', '-q', suite.source, cwd]);
    await tryOut('npm', ['start'], cwd, !isLong && suite.lending);
    await mustRun('git', ['restore', 'docs'], { cwd });
    expect(await mustRun('git', ['status', '--short'], { cwd })).toBe('');
  });

  /** The long form packs a checkout in which nothing is installed or built. */
  async function pack(destination) {
    const cwd = isLong ? suite.source : join(suite.path, 'clone');
    const name = await mustRun('npm', ['pack', '--silent', '--pack-destination', destination], {
      cwd,
      env: { ...npm, ...suite.lending },
    });
    return `./${name.trim()}`;
  }

  /** The short form, in which only the package itself is new. */
  async function unpack(origin, cwd) {
    const folder = join(cwd, 'node_modules/mandate');
    mkdirSync(folder, { recursive: true });
    await mustRun('tar', ['-xzf', origin, '--strip-components=1', '-C', folder], { cwd });
    symlinkSync(installed, join(folder, 'node_modules'));
    mkdirSync(join(cwd, 'node_modules/.bin'));
    symlinkSync('../mandate/bin/mandate.js', join(cwd, 'node_modules/.bin/mandate'));
  }

  test.for(isLong ? ['a git URL', 'npm pack'] : ['npm pack'])(
    'installs into a project from %s',
    async (way) => {
      const cwd = join(suite.path, 'a project');
      mkdirSync(cwd, { recursive: true });
      // The second way finds only the dependencies in place, and npm removes any that its package does not ask for.
      for (const name of [
        'package-lock.json',
        '.mandate',
        'node_modules/mandate',
        'node_modules/.bin/mandate',
      ])
        rmSync(join(cwd, name), { recursive: true, force: true });
      writeFileSync(join(cwd, 'package.json'), '{"type": "module", "private": true}');
      const origin = way === 'npm pack' ? await pack(cwd) : `git+${pathToFileURL(suite.source)}`;
      await (isLong
        ? mustRun('npm', ['install', origin], { cwd, env: npm, timeout: 540_000 })
        : unpack(origin, cwd));

      await mustRun('bash', ['-c', 'cp -r node_modules/mandate/{docs,examples} .'], { cwd });

      await tryOut(join(cwd, 'node_modules/.bin/mandate'), ['serve'], cwd);
    },
  );
});
