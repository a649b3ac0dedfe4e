/** Finds the JSON in what a model has written, which may be in a code block, or have words around it. */
export function findJson(answer: string): { text: string; value: unknown } | undefined {
  const between = (open: string, close: string) =>
    answer.slice(answer.indexOf(open), answer.lastIndexOf(close) + 1);
  const blocks = answer
    .split('```')
    .filter((_, index) => index % 2 === 1)
    .map((block) => block.replace(/^json/i, ''));
  // The longer first: an array of objects has both, and so has an object with a citation such as [1] after it.
  const spans = [between('{', '}'), between('[', ']')].sort((one, other) => other.length - one.length);
  for (const text of [answer, ...blocks.reverse(), ...spans].map((each) => each.trim())) {
    try {
      return { text, value: JSON.parse(text) };
    } catch {}
  }
  return undefined;
}
