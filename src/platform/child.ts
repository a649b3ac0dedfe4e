import { type ChildProcess, fork } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { getPriority, setPriority } from 'node:os';
import { messageOf } from './errors.js';

const idleMs = 120_000;
const watchMs = 500;
const pageBytes = 4096;

export interface ChildOptions {
  readonly maxMemoryBytes: number;
  readonly env?: Record<string, string>;
}

/** The child has ended without an answer. */
export class ChildDied extends Error {
  constructor(readonly why: 'time' | 'memory' | 'crash') {
    super(`A child process has ended (${why})`);
  }
}

type Answer<Reply> = { readonly reply: Reply } | { readonly error: string };

/**
 * A process for work that can block, crash or take all memory. It answers one request at a time, starts when it
 * is needed, and ends when it has been idle. It is given none of the server's environment, which holds secrets.
 */
export class Child<Request, Reply> {
  #process: ChildProcess | undefined;
  #idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: URL,
    private readonly options: ChildOptions,
  ) {}

  async ask(request: Request, timeoutMs: number): Promise<Reply> {
    clearTimeout(this.#idle);
    const child = this.#process ?? this.#start();
    const { promise, resolve, reject } = deferred<Answer<Reply>>();
    const end = (why: ChildDied['why']) => {
      this.close();
      reject(new ChildDied(why));
    };
    // V8 aborts when its heap is full.
    const onExit = (_: unknown, signal: string | null) => end(signal === 'SIGABRT' ? 'memory' : 'crash');
    const deadline = setTimeout(() => end('time'), timeoutMs);
    const watch = setInterval(async () => {
      if ((await residentBytesOf(child)) > this.options.maxMemoryBytes && child === this.#process)
        end('memory');
    }, watchMs);
    child.once('message', resolve).once('exit', onExit);
    child.send({ request }, (error) => error && child === this.#process && end('crash'));
    try {
      const answer = await promise;
      if ('error' in answer) throw new Error(answer.error);
      return answer.reply;
    } finally {
      clearTimeout(deadline);
      clearInterval(watch);
      child.off('message', resolve).off('exit', onExit);
      this.#idle = setTimeout(() => this.close(), idleMs).unref();
    }
  }

  /** A later request starts another. */
  close(): void {
    this.#process?.kill('SIGKILL');
    this.#process = undefined;
  }

  #start(): ChildProcess {
    const { maxMemoryBytes, env } = this.options;
    const child = fork(this.script, {
      execArgv: [`--max-old-space-size=${maxMemoryBytes / 2 ** 20}`],
      env: env ?? {},
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const forget = () => {
      if (child === this.#process) this.#process = undefined;
    };
    this.#process = child.on('error', forget).once('exit', forget);
    // It yields to the server.
    if (child.pid) setPriority(child.pid, Math.min(19, getPriority() + 10));
    return child;
  }
}

/** For the child's script. */
export function answerParent<Request, Reply>(answer: (request: Request) => Promise<Reply> | Reply): void {
  process.on('disconnect', () => process.exit());
  // A terminal's Ctrl+C and a supervisor's signal reach the whole group, and the parent knows better when to stop.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  process.on('message', async ({ request }: { request: Request }) => {
    try {
      process.send?.({ reply: await answer(request) });
    } catch (error) {
      process.send?.({ error: messageOf(error) });
    }
  });
}

/** The heap's cap leaves out buffers and WebAssembly. Only Linux tells the rest. */
async function residentBytesOf({ pid }: ChildProcess): Promise<number> {
  const [, pages] = (await readFile(`/proc/${pid}/statm`, 'utf8').catch(() => '')).split(' ');
  return Number(pages ?? 0) * pageBytes;
}

function deferred<T>() {
  let [resolve, reject]: [(value: T) => void, (error: unknown) => void] = [() => {}, () => {}];
  const promise = new Promise<T>((...both) => {
    [resolve, reject] = both;
  });
  return { promise, resolve, reject };
}
