import { romanOf } from '../../knowledge/index.js';
import { type Node, textOf } from './nodes.js';

/**
 * A document for knowledge, which keeps only text. So what the looks say is put in words: struck text is left out, a link
 * has its address after it, and a list has the letters that it is referred to by.
 */
export function asRead(node: Node): Node[] {
  const { type, attrs = {}, content = [], marks = [], text } = node;
  if (text !== undefined) {
    const href = marks.find((mark) => mark.type === 'link')?.attrs?.href;
    const address = href && !href.endsWith(text) ? ` (${href})` : '';
    return marks.some((mark) => mark.type === 'strike')
      ? []
      : [{ type, text: withoutControls(text) + address }];
  }
  const { start = 1, type: style } = attrs;
  if (type !== 'orderedList' || (start > 0 && !/^[ai]$/i.test(String(style))))
    return [{ ...node, content: content.flatMap(asRead) }];
  return content.flatMap(({ content: [first, ...more] = [] }, index) => {
    const words = textOf({ type: 'paragraph', content: first?.content?.flatMap(asRead) });
    return [
      {
        type: 'paragraph',
        content: [{ type: 'text', text: `${markerOf(start + index, String(style))}. ${words}` }],
      },
      ...more.flatMap(asRead),
    ];
  });
}

/** With many of them, a file counts as binary. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, ' ');
}

function markerOf(number: number, style: string): string {
  if (number < 1 || number > 3999 || !/^[ai]$/i.test(style)) return String(number);
  const marker = style.toLowerCase() === 'a' ? lettersOf(number) : romanOf(number);
  return style === style.toLowerCase() ? marker : marker.toUpperCase();
}

function lettersOf(number: number): string {
  return number > 0
    ? lettersOf(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26))
    : '';
}
