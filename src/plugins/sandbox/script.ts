import type { QuickJSContext, QuickJSHandle, VmCallResult } from 'quickjs-emscripten-core';

/** QuickJS's flags. The library has no name for the one that lets a script await. */
const mayAwait = 1 << 7;
const compileOnly = 1 << 5;

/** Errors name it, and `script-guest.ts` looks for it. */
const filename = 'script';

/**
 * Begins a script, and gives a promise of `{ value }`: that of its last expression, or what it returns. Its form is
 * settled by compiling alone, so that none of it runs twice, and every form keeps the numbers of its lines.
 */
export function evaluateScript(vm: QuickJSContext, code: string): VmCallResult<QuickJSHandle> {
  const findFault = (source: string): string | undefined => {
    const { error } = vm.evalCode(source, filename, mayAwait | compileOnly);
    return error && vm.getString(vm.getProp(error, 'message'));
  };
  const source = withLastObject(code, (part) => findFault(part) === undefined);
  const returns = findFault(source) === 'return not in a function';
  return vm.evalCode(returns ? `(async () => {${source}\n})()` : source, filename, mayAwait);
}

/** To JavaScript a last `{ sum, mean }` is a block, whose value is `mean`. Its writer means an object. */
function withLastObject(code: string, compiles: (source: string) => boolean): string {
  const start = [...code.matchAll(/(?:^|;[ \t]*)(?=\{)/gm)].at(-1);
  if (!start) return code;
  const at = start.index + start[0].length;
  const [before, last] = [code.slice(0, at), code.slice(at).trimEnd().replace(/;$/, '')];
  const rewritten = `${before};(${last}\n)`;
  return /\}\s*(\/\/.*)?$/.test(last) && compiles(before) && compiles(rewritten) ? rewritten : code;
}
