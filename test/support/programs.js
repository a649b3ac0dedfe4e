import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const mandateBin = join(root, 'bin', 'mandate.js');
/** Public documents, statutes and SciFact, which are not part of this repository. */
export const dataPath = (...parts) =>
  join(process.env.TEST_DATA ?? join(root, '..', 'shared', 'data'), ...parts);

/** This environment, less all that would lead a program to a server that the test did not start. */
export const plainEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(MANDATE_|DATABASE_URL$|REDIS_URL$|OPENAI_|AZURE_|AWS_|\w+_API_KEY$)/.test(name),
  ),
);

/** Node takes a tenth of a second to read extra certificates. It needs them only to download the local model. */
function envFor(command, env) {
  const staysOnLoopback = command === process.execPath && (env?.MANDATE_LOCAL_EMBEDDINGS ?? 'off') === 'off';
  return { ...plainEnv, ...(staysOnLoopback && { NODE_EXTRA_CA_CERTS: undefined }), ...env };
}

/**
 * V8 optimizes and collects garbage on spare cores, which these tests do not leave it. For a process that lives for
 * seconds, that work is half of its CPU time and never pays. Later versions of Node have a cheaper compiler of their own.
 */
export const frugalFlags = [
  '--single-threaded-gc',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=2000000'] : []),
];

/** Only for what a test starts. The shared nodes, the long tests and the benchmarks run as users do. */
function argumentsFor(command, args) {
  const isFrugal = process.env.VITEST_POOL_ID && !process.env.TEST_LONG && command === process.execPath;
  return isFrugal ? [...frugalFlags, ...args] : args;
}

export function findProgram(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Runs a program to its end. It resolves whatever the exit status. */
export function run(command, args, { input = '', env, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { env: envFor(command, env), timeout: 280_000, maxBuffer: 2 ** 26, ...options };
    const child = execFile(command, argumentsFor(command, args), settings, (error, stdout, stderr) => {
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    });
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Runs a program that has to succeed, and gives its output. */
export async function mustRun(command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Starts a program, and keeps what it prints. */
export function start(command, args, { env, ...options } = {}) {
  const child = spawn(command, argumentsFor(command, args), { env: envFor(command, env), ...options });
  const exited = once(child, 'close').then(([status, signal]) => status ?? signal);
  const program = {
    child,
    exited,
    stdout: '',
    stderr: '',
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
    /** Resolves to the match once stdout has one. */
    async waitFor(pattern) {
      const failure = exited.then(
        (status) => new Error(`${command} ended with ${status}:\n${program.stderr}`),
      );
      while (!pattern.test(program.stdout)) {
        const event = await Promise.race([once(child.stdout, 'data'), failure]);
        if (event instanceof Error) throw event;
      }
      return pattern.exec(program.stdout);
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      program[stream] += text;
    });
  }
  return program;
}

export function makeFolder(parent = tmpdir()) {
  const path = mkdtempSync(join(parent, 'mandate-test-'));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function waitForPort(port) {
  for (let attempt = 1; ; attempt++) {
    const socket = connect(port, '127.0.0.1');
    try {
      await once(socket, 'connect');
      return;
    } catch (error) {
      if (attempt === 400) throw error;
      await sleep(25);
    } finally {
      socket.destroy();
    }
  }
}
