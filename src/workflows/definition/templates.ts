/** A part of a template that is filled in, or that looks as if it were meant to be. */
export type Placeholder = { readonly text: string } & (
  | { readonly kind: 'input' | 'steps'; readonly name: string }
  | { readonly kind: 'previous_output' | 'unknown' }
);

/** Only a name counts, so that the braces of JSON and of code stay text. */
const pattern = /\{(\{ *[\p{L}_][\p{L}\p{N}_.-]* *\})\}|\{ *([\p{L}_][\p{L}\p{N}_.-]*) *\}/gu;

export function placeholdersOf(template: string): Placeholder[] {
  return [...template.matchAll(pattern)].flatMap(([text, , path]) => (path ? [read(text, path)] : []));
}

/** In one pass, so that what is filled in is never expanded. */
export function fill(template: string, textOf: (placeholder: Placeholder) => string): string {
  return template.replace(
    pattern,
    (text, escaped: string | undefined, path: string) => escaped ?? textOf(read(text, path)),
  );
}

function read(text: string, path: string): Placeholder {
  if (path === 'previous_output') return { text, kind: path };
  const [, kind, name = ''] = /^(input|steps)\.([\w-]+)$/.exec(path) ?? [];
  return kind === 'input' || kind === 'steps' ? { text, kind, name } : { text, kind: 'unknown' };
}
