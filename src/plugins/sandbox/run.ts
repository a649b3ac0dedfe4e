import { readFileSync } from 'node:fs';
import type { QuickJSHandle, VmFunctionImplementation } from 'quickjs-emscripten-core';
import { formatCount, messageOf } from '../../platform/errors.js';
import type { Host } from './guest.js';
import { loadImport, refuseImport, resolveImport } from './imports.js';
import { type Machine, maxMemoryMb } from './machine.js';
import type { Answer, FromThread, Outcome, Task } from './messages.js';
import { evaluateScript } from './script.js';
import type { ScriptHost } from './script-guest.js';

const maxLogLines = 200;
const maxLogLength = 64 * 1024;
const maxQuestions = 50;
const maxTextLength = 1024 * 1024;

const readGuest = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');
const pluginGuest = readGuest('./guest.js');
const scriptGuest = readGuest('./script-guest.js');

type HostFunction = (text: string) => ReturnType<VmFunctionImplementation<QuickJSHandle>>;

/** One task in one machine. It bounds all that leaves the machine. */
export class Run {
  #guest: QuickJSHandle | undefined;
  #outcome: Outcome | undefined;
  #isOver = false;
  readonly #log = { lines: 0, length: 0, isFull: false };
  readonly #questions = { asked: 0, answered: 0 };

  constructor(
    private readonly machine: Machine,
    private readonly report: (message: FromThread) => void,
  ) {}

  start(task: Task): void {
    const { vm } = this.machine;
    const isScript = 'script' in task;
    this.#advance(() => {
      vm.runtime.setModuleLoader(
        (name) => (isScript ? refuseImport(name) : loadImport(task.modules, name)),
        resolveImport,
      );
      // So that code which is left running cannot hold back a result.
      vm.runtime.setInterruptHandler(() => this.#outcome !== undefined);
      this.#guest = vm.evalCode(isScript ? scriptGuest : pluginGuest, 'mandate', { type: 'module' }).unwrap();
      this.report({ kind: 'started' });
      const order = vm.newString(JSON.stringify(isScript ? task.script : task.order));
      vm.callMethod(this.#guest, 'begin', [this.#createHost(isScript), order]);
    });
  }

  answer(id: number, answer: Answer): void {
    const { vm } = this.machine;
    this.#questions.answered++;
    this.#advance(() =>
      vm
        .newString(JSON.stringify(answer))
        .consume(
          (json) => this.#guest && vm.callMethod(this.#guest, 'deliver', [vm.newNumber(id), json]).unwrap(),
        ),
    );
  }

  /** Runs the machine until it has an outcome, or waits for an answer. */
  #advance(step: () => void): void {
    if (this.#isOver) return;
    const { vm, memory } = this.machine;
    try {
      step();
      while (!this.#outcome && vm.runtime.hasPendingJob()) vm.runtime.executePendingJobs(100).unwrap();
    } catch (error) {
      this.#outcome ??= { kind: 'failed', problem: `broke off with ${messageOf(error)}` };
    }
    if (this.#questions.answered === this.#questions.asked)
      this.#outcome ??= { kind: 'failed', problem: 'waits for a promise that nothing will settle.' };
    if (!this.#outcome) return;
    this.#isOver = true;
    this.report(
      this.#outcome.kind === 'failed' && memory.isSpent
        ? { kind: 'exceeded', problem: `needs more than ${maxMemoryMb} MB of memory. Make it hold less.` }
        : this.#outcome,
    );
  }

  #createHost(isScript: boolean): QuickJSHandle {
    const { vm } = this.machine;
    const shared: Record<keyof (Host | ScriptHost), HostFunction> = {
      log: (line) => this.#addToLog(line),
      finish: (json) => {
        this.#outcome ??= { kind: 'returned', json };
      },
      fail: (problem) => {
        this.#outcome ??= { kind: 'failed', problem };
      },
    };
    const functions: Record<keyof Host, HostFunction> | Record<keyof ScriptHost, HostFunction> = isScript
      ? { ...shared, evaluate: (code) => evaluateScript(vm, code) }
      : { ...shared, ask: (json) => vm.newNumber(this.#ask(json)) };
    const host = vm.newObject();
    for (const [name, take] of Object.entries(functions)) {
      const guarded = (handle: QuickJSHandle) => {
        const text = vm.getString(handle);
        if (text.length <= maxTextLength || name === 'log') return take(text);
        this.#outcome ??= {
          kind: 'exceeded',
          problem: `gives a result, an error or a request of more than ${formatCount(maxTextLength)} characters. Make it give less.`,
        };
        return undefined;
      };
      vm.setProp(host, name, vm.newFunction(name, guarded));
    }
    return host;
  }

  /** A line is never cut here, since half of a secret could not be taken out of it later. */
  #addToLog(line: string): void {
    const log = this.#log;
    if (log.isFull) return;
    log.length += line.length;
    log.isFull = ++log.lines > maxLogLines || log.length > maxLogLength;
    const notice = `[The rest is left out: a log has ${maxLogLines} lines and ${formatCount(maxLogLength)} characters.]`;
    this.report({ kind: 'logged', line: log.isFull ? notice : line });
  }

  #ask(json: string): number {
    if (this.#questions.asked === maxQuestions)
      throw new Error(`a call can ask for ${maxQuestions} requests and caller tokens`);
    const id = ++this.#questions.asked;
    this.report({ kind: 'asked', id, json });
    return id;
  }
}
