import { posix } from 'node:path';
import type { JSModuleLoadResult } from 'quickjs-emscripten-core';
import type { Modules } from './messages.js';

/** A module's name is its path in the archive, from a slash. A package's name stays as it is, and so is never found. */
export function resolveImport(importer: string, specifier: string): string {
  return /^\.{0,2}\//.test(specifier)
    ? posix.resolve('/', posix.dirname(importer), specifier.normalize())
    : specifier;
}

export function loadImport({ memory, places }: Modules, name: string): JSModuleLoadResult {
  if (!name.startsWith('/'))
    return {
      error: new Error(`${name} cannot be imported: a plugin has only its own files, such as ./lib.js`),
    };
  const place = places.get(name.slice(1));
  if (!place) return { error: new Error(`the archive has no .js, .mjs or .json file ${name.slice(1)}`) };
  const text = new TextDecoder().decode(memory.subarray(...place));
  return name.endsWith('.json') ? `export default JSON.parse(${JSON.stringify(text)});` : text;
}

export function refuseImport(name: string): JSModuleLoadResult {
  return { error: new Error(`${name} cannot be imported: there are no modules here`) };
}
