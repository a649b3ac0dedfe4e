import { Worker } from 'node:worker_threads';
import type { Config } from '../../platform/config/config.js';
import type { Answer, FromThread, Outcome, Task, ToThread } from './messages.js';

const watchIntervalMs = 50;
const maxHeapMb = 192;
const stackMb = 8;

/** What a running tool can reach. */
export interface Outside {
  log(line: string): void;
  /** It must not reject. The signal aborts when the task ends. A script asks nothing. */
  answer?(questionJson: string, signal: AbortSignal): Promise<Answer>;
}

export interface Job {
  readonly task: Task;
  /** Absent for a task that only loads code. */
  readonly outside?: Outside;
  readonly signal: AbortSignal;
}

/** Watches one thread. QuickJS can overshoot a deadline of its own by seconds, so it is the thread that is ended. */
export class Supervisor {
  readonly #worker = new Worker(new URL('./thread.js', import.meta.url), {
    env: {},
    resourceLimits: { maxOldGenerationSizeMb: maxHeapMb, stackSizeMb: stackMb },
  });
  #isUsable = true;

  constructor(private readonly limits: Config['plugins']) {
    this.#worker.on('error', () => {
      this.#isUsable = false;
    });
  }

  get isUsable(): boolean {
    return this.#isUsable;
  }

  async run(job: Job): Promise<Outcome> {
    const ending = new AbortController();
    let outcome: Outcome | undefined;
    try {
      outcome = await this.#watch(job, ending.signal);
      return outcome;
    } finally {
      ending.abort();
      if (!outcome || outcome.kind === 'exceeded') void this.close();
    }
  }

  async close(): Promise<void> {
    this.#isUsable = false;
    await this.#worker.terminate();
  }

  #watch({ task, outside, signal }: Job, ended: AbortSignal): Promise<Outcome> {
    const worker = this.#worker;
    const { timeoutMs, computeMs } = this.limits;
    const send = (message: ToThread) => ended.aborted || worker.postMessage(message);
    const activeMs = () => worker.performance.eventLoopUtilization().active;
    return new Promise((resolve, reject) => {
      let began: { atMs: number; activeMs: number } | undefined;
      const exceed = (problem: string) => resolve({ kind: 'exceeded', problem });
      const timer = setInterval(() => {
        if (!began) return;
        if (activeMs() - began.activeMs > computeMs)
          exceed(
            `computes for more than ${computeMs / 1000} s. Look for an endless loop, or make it do less.`,
          );
        else if (performance.now() - began.atMs > timeoutMs)
          exceed(`takes more than ${timeoutMs / 1000} s. Look for a host that is slow to answer.`);
      }, watchIntervalMs);
      const hear = (message: FromThread) => {
        if (message.kind === 'started') began = { atMs: performance.now(), activeMs: activeMs() };
        else if (message.kind === 'logged') outside?.log(message.line);
        else if (message.kind === 'asked')
          void outside
            ?.answer?.(message.json, ended)
            .then((answer) => send({ kind: 'answer', id: message.id, answer }));
        else resolve(message);
      };
      const die = (error: Error) =>
        Reflect.get(error, 'code') === 'ERR_WORKER_OUT_OF_MEMORY'
          ? exceed('needs too much memory. Make it hold less.')
          : reject(error);
      worker.on('message', hear).on('error', die);
      signal.addEventListener('abort', () => reject(signal.reason), { signal: ended });
      ended.addEventListener('abort', () => {
        clearInterval(timer);
        worker.off('message', hear).off('error', die);
      });
      send({ kind: 'run', task });
    });
  }
}
