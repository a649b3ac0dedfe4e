const maxBytes = 1e9;

/** The size of a JSON Schema once each `$ref` is replaced by what it names, as some providers do. */
export function expandedBytesOf(text: string): number {
  const bytes = Buffer.byteLength(text);
  if (!/\$ref|\\u/.test(text)) return bytes;
  const root: unknown = JSON.parse(text);
  const sizes = new Map<unknown, number>();

  function sizeOf(value: unknown): number {
    if (typeof value !== 'object' || value === null) return Buffer.byteLength(JSON.stringify(value) ?? '');
    const known = sizes.get(value);
    if (known !== undefined) return known;
    // A schema that holds itself cannot be expanded.
    sizes.set(value, 0);
    let size = 2;
    for (const [key, member] of Object.entries(value))
      size +=
        Buffer.byteLength(key) +
        4 +
        sizeOf(key === '$ref' && typeof member === 'string' ? (resolve(root, member) ?? member) : member);
    sizes.set(value, size);
    return size;
  }

  try {
    return Math.min(maxBytes, Math.max(bytes, sizeOf(root)));
  } catch {
    // Too deep to follow, or a reference that is no URI.
    return maxBytes;
  }
}

function resolve(root: unknown, reference: string): unknown {
  const [start, ...steps] = decodeURIComponent(reference).split('/');
  if (start !== '#') return undefined;
  return steps.reduce((value, step) => Object(value)[step.replaceAll('~1', '/').replaceAll('~0', '~')], root);
}
