import { mandateBin, start } from './programs.js';

export const adminKey = 'the-admin-key-of-every-test-node-0123456789';

/**
 * So that a limit which lets too much in ends the node, and fails its test. Not for a benchmark or an embedded node: V8 counts
 * PGlite's memory against the cap, and collects garbage all the time.
 */
const heapCapFor = (env) => (process.env.VITEST && env.DATABASE_URL ? ['--max-old-space-size=512'] : []);

/** For a node on which many tests fail to sign in, all from one address. */
export const withoutAddressLimits = {
  MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '1000000',
  MANDATE_SIGN_IN_LIMITER: 'off',
};

/** For a node that reaches loopback, and the folders under `root`. */
export const sourceEnv = (root) => ({
  MANDATE_OUTBOUND_ALLOW: '127.0.0.1',
  MANDATE_SOURCE_ROOTS: root,
  MANDATE_SOURCE_MIN_INTERVAL_SECONDS: '1',
});

export function nodeEnv(env) {
  return {
    MANDATE_HTTP_PORT: '0',
    MANDATE_GRPC_PORT: '0',
    MANDATE_ADMIN_KEY: adminKey,
    MANDATE_LOCAL_EMBEDDINGS: 'off',
    // A burst of calls must not be shed because other tests have the cores.
    MANDATE_CALL_WAIT_SECONDS: '3600',
    ...env,
  };
}

/** Runs `mandate serve` on free ports. If it does not come up, the error holds what it said. */
export async function startNode(env, nodeFlags = [], script = mandateBin) {
  const program = start(process.execPath, [...heapCapFor(env), ...nodeFlags, script, 'serve', '--json'], {
    env: nodeEnv(env),
  });
  const [line] = await program.waitFor(/^\{.*\n/m);
  const { httpUrl, grpcAddress, passwordLink } = JSON.parse(line);
  return {
    httpUrl,
    grpcAddress,
    passwordLink,
    dataDir: env.MANDATE_DATA_DIR,
    databaseUrl: env.DATABASE_URL,
    pid: program.child.pid,
    /** The settings that bring a node up on the same ports. */
    ports: { MANDATE_HTTP_PORT: new URL(httpUrl).port, MANDATE_GRPC_PORT: grpcAddress.split(':').at(-1) },
    logs: () => program.stderr.split('\n').filter(Boolean).map(JSON.parse),
    stop: program.stop,
  };
}

/** The value of a series in `/metrics`, or 0. */
export async function metric({ httpUrl }, series) {
  const lines = (await (await fetch(`${httpUrl}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length) ?? 0);
}
