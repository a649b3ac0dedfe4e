const tokens =
  /\\[pP](?:\{[^}]*\}|.)|\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\{(\d+)(?:,(\d*))?\}|./gs;
/** A Unicode class is a table of hundreds of ranges. */
const unicodeClassSize = 20;

/**
 * About how many parts a pattern has once its counted repeats are written out, which is what compiling it
 * does: `a{1000}` takes a thousand times the time and memory of `a`.
 */
export function sizeOfPattern(pattern: string): number {
  const outer: number[] = [];
  let [size, last] = [0, 0];
  for (const [token, least, most] of pattern.matchAll(tokens)) {
    if (least) {
      const times = Math.max(1, Number(least), Number(most ?? 0));
      size += last * (times - 1);
      last *= times;
    } else if (token === '(') {
      outer.push(size);
      [size, last] = [0, 0];
    } else if (token === ')') {
      last = size + 1;
      size = (outer.pop() ?? 0) + last;
    } else {
      last = token.startsWith('\\Q') ? token.length : 1;
      size += last + unicodeClassSize * (token.match(/\\p/gi)?.length ?? 0);
    }
  }
  return outer.reduce((sum, part) => sum + part, size);
}
