import type { Block } from '../document.js';
import { TextBudget } from '../faults.js';

const maxPathChars = 120;
const maxRecordDepth = 10;

interface Container {
  readonly isArray: boolean;
  readonly path: string;
}

/** A line `path: value` for each value, and a paragraph for each record. Undefined unless it is JSON or JSON Lines. */
export function readJson(text: string): Block[] | undefined {
  if (!isJson(text) && !text.split('\n').every((line) => !line.trim() || isJson(line))) return undefined;
  const budget = new TextBudget();
  const parts: string[] = [];
  const open: Container[] = [];
  let [key, gap] = ['', ''];
  let previous: Container | undefined;
  for (const { token, isKey } of tokensOf(text)) {
    const parent = open.at(-1);
    const path = (parent?.isArray ? parent.path : [parent?.path, key].filter(Boolean).join('.')).slice(
      -maxPathChars,
    );
    if (isKey) key = JSON.parse(token);
    else if (token === '{' || token === '[') open.push({ isArray: token === '[', path: parent ? path : '' });
    else if (token === '}' || token === ']') {
      open.pop();
      if (endsRecord(open, token)) gap = '\n\n';
    } else {
      const label = path && `${path}: `;
      const lead = parent?.isArray && parent === previous && !gap ? ', ' : `${gap || '\n'}${label}`;
      const part = lead + toValue(token);
      budget.spend(part.length);
      parts.push(part);
      [previous, gap] = [parent, ''];
    }
  }
  return [{ kind: 'paragraph', text: parts.join('').trimStart() }];
}

/** A record is a whole document, or an object in an outermost array. */
function endsRecord(open: readonly Container[], token: string): boolean {
  if (open.length > maxRecordDepth) return false;
  return !open.length || (token === '}' && open.findIndex(({ isArray }) => isArray) === open.length - 1);
}

function toValue(token: string): string {
  if (!token.startsWith('"')) return token;
  const value: string = JSON.parse(token);
  // A notebook's images, for one.
  const isEncoded =
    value.length > 1000 && /^(?:data:[\w/+.-]+;base64,)?[\w+/\n]+=*\n?$/.test(value) && /[+/]/.test(value);
  return isEncoded ? '…' : value;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** `JSON.parse` would round big numbers, reorder numeric keys and drop repeated ones. */
function* tokensOf(json: string): Generator<{ token: string; isKey: boolean }> {
  const next = /["[\]{}]|[^\s,:"[\]{}]+/g;
  const colon = /\s*:/y;
  for (let match = next.exec(json); match; match = next.exec(json)) {
    if (match[0] === '"') {
      let end = match.index + 1;
      while (json[end] !== '"') end += json[end] === '\\' ? 2 : 1;
      next.lastIndex = end + 1;
    }
    colon.lastIndex = next.lastIndex;
    yield { token: json.slice(match.index, next.lastIndex), isKey: colon.test(json) };
  }
}
