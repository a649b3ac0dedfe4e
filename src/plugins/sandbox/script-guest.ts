// Runs within QuickJS, beside a model's script, and so can import nothing. Like `guest.ts`, it guards nothing.
import type { Host } from './guest.js';
import type { Script } from './messages.js';

export interface ScriptHost extends Omit<Host, 'ask'> {
  evaluate(code: string): Promise<{ value: unknown }>;
}

const missing =
  /^'?(require|process|fetch|Buffer|setTimeout|setInterval|Intl|URL|TextEncoder|TextDecoder|atob|btoa|crypto)'? is not defined/;
const onlyTheLanguage = 'There is only the language itself: no modules, network, files or timers.';

export async function begin(host: ScriptHost, scriptJson: string): Promise<void> {
  const { code, input }: Script = JSON.parse(scriptJson);
  const log = (...values: unknown[]) => host.log(values.map(show).join(' '));
  const console = { log, debug: log, info: log, warn: log, error: log, table: log, dir: log };
  Object.assign(globalThis, { console, input });
  try {
    const { value } = await host.evaluate(code);
    host.finish(toJson(await value) ?? 'null');
  } catch (error) {
    host.fail(describeFailure(error, code));
  }
}

function describeFailure(error: unknown, code: string): string {
  if (!(error instanceof Error)) return `threw ${show(error)}.`;
  const lines = code.split('\n');
  const place = /[( ]script:(\d+)/.exec(error.stack ?? '')?.[1];
  // A function that is put around the code ends a line after it.
  const line = Math.min(Number(place), lines.length);
  const wantsMore =
    missing.test(error.message) ||
    (error instanceof SyntaxError && /^\s*(import|export)\b/.test(lines[line - 1] ?? ''));
  return `threw ${error}${place ? ` (at line ${line})` : ''}.${wantsMore ? ` ${onlyTheLanguage}` : ''}`;
}

function show(value: unknown): string {
  return typeof value !== 'object' || value instanceof Error ? String(value) : (toJson(value) ?? 'undefined');
}

/** Also of values that `JSON.stringify` would refuse, or turn into `null` or `{}` without a word. */
function toJson(root: unknown): string | undefined {
  const path: { readonly original: object; readonly written: object }[] = [];
  return JSON.stringify(root, function (this: unknown, _key, value: unknown) {
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (typeof value === 'function') return '[a function]';
    if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Error || value instanceof RegExp) return String(value);
    if (value instanceof Promise) return '[a promise: await it]';
    while (path.length > 0 && path.at(-1)?.written !== this) path.pop();
    if (path.some(({ original }) => original === value)) return '[circular]';
    const written = toPlain(value);
    path.push({ original: value, written });
    return written;
  });
}

function toPlain(value: object): object {
  if (value instanceof Map)
    return [...value.keys()].every((key) => typeof key === 'string') ? Object.fromEntries(value) : [...value];
  const isList = value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value);
  return isList ? [...(value as Iterable<unknown>)] : value;
}
