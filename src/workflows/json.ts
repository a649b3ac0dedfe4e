const citation = /^\[[\d, ]+\]$/;

/** Finds the JSON in what a model has written, which may be in a code block, or have words around it. */
export function findJson(answer: string): { text: string; value: unknown } | undefined {
  const between = (open: string, close: string) =>
    answer.slice(answer.indexOf(open), answer.lastIndexOf(close) + 1);
  const blocks = answer
    .split('```')
    .filter((_, index) => index % 2 === 1)
    .map((block) => block.replace(/^json/i, ''));
  // The longer first, since an array of objects has both.
  const spans = [between('{', '}'), between('[', ']')]
    .filter((span) => !citation.test(span))
    .sort((one, other) => other.length - one.length);
  for (const text of [answer, ...blocks.reverse(), ...spans].map((each) => each.trim())) {
    try {
      return { text, value: JSON.parse(text) };
    } catch {}
  }
  return undefined;
}
