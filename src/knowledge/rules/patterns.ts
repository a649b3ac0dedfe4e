import { RE2JS, RE2JSException, RE2JSSyntaxException } from 're2js';
import { formatCount, invalidField, quote } from '../../platform/errors.js';

/** A match costs up to this many steps for each character of the text. */
const maxInstructions = 2500;

const wordCharacters = '\\pL\\pM\\pN_';
const oddSpaces = /[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g;
/** An escape, a class, or a count with no lower bound. */
const syntax =
  /\\Q.*?(?:\\E|$)|\\u[\da-fA-F]{4}|\\x[aA]0|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\{,\d+\}/gs;

/** RE2's `\s` knows only ASCII, so texts and patterns get plain spaces, which leaves offsets as they are. */
export function withPlainSpaces(text: string): string {
  return text.replace(oddSpaces, ' ');
}

/** Gives nothing for a pattern that cannot be run, so that no rule can fail a file or a search. */
export function tryPattern(pattern: string): RE2JS | undefined {
  try {
    return compile(pattern);
  } catch (error) {
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}

/** Refuses what cannot be a rule's pattern. */
export function checkPattern(field: string, pattern: string): RE2JS {
  let compiled: RE2JS;
  try {
    compiled = compile(pattern);
  } catch (error) {
    throw error instanceof RE2JSSyntaxException ? invalidField(field, explain(error)) : error;
  }
  const [groups, size] = [compiled.groupCount(), compiled.programSize()];
  if (groups > 1)
    throw invalidField(
      field,
      `has ${groups} capturing groups. Keep the one around the value, and write the others as (?:…).`,
    );
  if (size > maxInstructions)
    throw invalidField(
      field,
      `compiles to ${formatCount(size)} instructions; the limit is ${formatCount(maxInstructions)}. Use + or * for large counts, or split it into several rules.`,
    );
  return compiled;
}

function compile(pattern: string): RE2JS {
  return RE2JS.compile(fromPython(withPlainSpaces(pattern)), RE2JS.CASE_INSENSITIVE | RE2JS.MULTILINE);
}

/** Spells for RE2 what it would refuse or read otherwise. Above all, its `\w` would end "Müller" at the M. */
function fromPython(pattern: string, isInClass = false): string {
  return pattern.replace(syntax, (part, at: number) => {
    if (part === '\\w') return isInClass ? wordCharacters : `[${wordCharacters}]`;
    if (/^\\(u00|x)a0$/i.test(part)) return ' ';
    if (/^\\u./.test(part)) return `\\x{${part.slice(2)}}`;
    if (isInClass) return part;
    // Its `\b` would never hold beside a letter that is not ASCII.
    if (part === '\\b' && /(?![ -~])\p{L}/u.test(pattern.charAt(at - 1) + pattern.charAt(at + 2))) return '';
    if (part === '\\W') return `[^${wordCharacters}]`;
    if (part === '\\Z') return '\\z';
    if (part.startsWith('{')) return `{0${part.slice(1)}`;
    return part.startsWith('[') ? `[${fromPython(part.slice(1, -1), true)}]` : part;
  });
}

function explain(error: RE2JSSyntaxException): string {
  const part = error.getPattern() ?? '';
  if (/^\(\?<?[=!]/.test(part))
    return 'has a look-around, which RE2 cannot run. Match the text around the value too, and put the value in a group.';
  if (/^(\\[1-9gk]|\(\?P(=|$))/.test(part))
    return 'has a back-reference, which RE2 cannot run. Write out what it stands for.';
  // The whole pattern comes with its flags before it.
  const place = part && !part.startsWith('(?m)') ? ` at ${quote(part)}` : '';
  return `is not a pattern that RE2 can run: ${error.getDescription()}${place}.`;
}
