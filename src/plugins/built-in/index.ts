import type { BuiltIn } from './built-in.js';
import { code } from './code.js';
import { knowledge } from './knowledge.js';
import { ledger } from './ledger.js';
import { signals } from './signals.js';

/** By pid. */
export const builtIns: ReadonlyMap<string, BuiltIn> = new Map(
  [code, knowledge, ledger, signals].map((builtIn) => [builtIn.entry.pid, builtIn]),
);
