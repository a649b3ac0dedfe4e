const citation = /^\[[\d, ]+\]$/;
const maxSpans = 50;

/** Finds the JSON in what a model has written, which may be in a code block, or have words around it. */
export function findJson(answer: string): { text: string; value: unknown } | undefined {
  const blocks = answer
    .split('```')
    .filter((_, index) => index % 2 === 1)
    .map((block) => block.replace(/^json/i, ''));
  const spans = findSpans(answer)
    .filter((span) => !citation.test(span))
    .sort((one, other) => other.length - one.length)
    .slice(0, maxSpans);
  for (const text of [answer, ...blocks.reverse(), ...spans].map((each) => each.trim())) {
    try {
      return { text, value: JSON.parse(text) };
    } catch {}
  }
  return undefined;
}

/** The outermost stretches from a bracket to the one that closes it. Of JSON that is cut off, it gives no part. */
function findSpans(text: string): string[] {
  const spans: string[] = [];
  let [start, depth, isQuoted] = [0, 0, false];
  for (const { 0: token, index } of text.matchAll(/\\.|["{}[\]]/gs)) {
    if (token === '"') isQuoted = depth > 0 && !isQuoted;
    else if (isQuoted) continue;
    else if ('{['.includes(token) && depth++ === 0) start = index;
    else if ('}]'.includes(token) && depth > 0 && --depth === 0) spans.push(text.slice(start, index + 1));
  }
  return spans;
}
