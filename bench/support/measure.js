import { readdirSync, readFileSync } from 'node:fs';

const rounds = 7;

/** Node's flags for a CPU profile, if `PROFILE` names a folder for it. */
export const profiling = process.env.PROFILE ? ['--cpu-prof', `--cpu-prof-dir=${process.env.PROFILE}`] : [];

/** The CPU time of all of a process's threads, in user and kernel mode. */
function cpuMicroseconds(pid) {
  const ofThread = (thread) =>
    Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ')[0]);
  return readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + ofThread(thread), 0) / 1000;
}

/** Gives the CPU µs that each process spends on one of the units that `work` says it has done. */
export async function cpuPerUnit(pids, work) {
  const before = pids.map(cpuMicroseconds);
  const units = await work();
  return pids.map((pid, index) => (cpuMicroseconds(pid) - before[index]) / units);
}

/** Runs both in turn, after a round to warm up, and gives each round's pair of results. */
export async function alternate(ours, theirs) {
  const pairs = [];
  for (let round = 0; round <= rounds; round++) pairs.push([await ours(), await theirs()]);
  return pairs.slice(1);
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

/** Prints the median ratio of pairs of figures, its range, and whether it meets the target. */
export function reportRatio(title, pairs, unit, target = {}) {
  const ratios = pairs.map(([ours, theirs]) => ours / theirs);
  const [ours, theirs] = [0, 1].map((side) =>
    figure(
      percentile(
        pairs.map((pair) => pair[side]),
        0.5,
      ),
    ),
  );
  const [least, median, most] = [0, 0.5, 1].map((share) => percentile(ratios, share));
  const spread = `${least.toFixed(2)}–${most.toFixed(2)}`;
  console.log(
    `${title}: ${median.toFixed(2)}× (${spread}), ${ours} against ${theirs} ${unit}${verdict(median, target)}`,
  );
}

export function verdict(value, { atMost, atLeast }) {
  if (atMost !== undefined) return `; target at most ${atMost}: ${value <= atMost ? 'met' : 'MISSED'}`;
  return atLeast === undefined ? '' : `; target at least ${atLeast}: ${value >= atLeast ? 'met' : 'MISSED'}`;
}

export const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** Runs `task` `count` times, `width` at once, and gives the count. */
export async function repeat(count, width, task) {
  let started = 0;
  const worker = async () => {
    while (started++ < count) await task();
  };
  await Promise.all(Array.from({ length: width }, worker));
  return count;
}
