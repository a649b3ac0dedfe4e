import { nodeEnv } from './node.js';
import { mandateBin, run } from './programs.js';

/** Runs a command with a node's settings. `lines` is what it has printed, and `error` why it has failed. */
export async function mandate(env, ...args) {
  const { status, stdout, stderr } = await run(process.execPath, [mandateBin, '--json', ...args], {
    env: nodeEnv(env),
  });
  const lines = stdout.split('\n').filter(Boolean).map(JSON.parse);
  return { lines, error: status === 0 ? undefined : (/"message":"(.*)"/.exec(stderr)?.[1] ?? stderr) };
}
