/** A chunk as it is indexed: with the headings above it, but for those that it has itself. */
export function withHeading(heading: string, text: string): string {
  const lacking = heading.split(' > ').filter((title) => !text.includes(title));
  return [...lacking, text].join('\n');
}
