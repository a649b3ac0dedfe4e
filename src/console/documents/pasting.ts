// Makes what is pasted fit the content security policy, and what the server stores.
import { DOMParser, type ParseOptions } from '@tiptap/pm/model';
import { Plugin } from '@tiptap/pm/state';
import { Extension } from '@tiptap/react';

const tag = /<[a-z](?:"[^"]*"|'[^']*'|[^>"'])*>/gi;
const styleName = /("[^"]*"|'[^']*')|\sstyle(?=\s*=)/gi;
const ranges = { colspan: [1, 100], rowspan: [1, 100], start: [0, 999_999_999] } as const;

const cleaned = (text: string) => text.toWellFormed().replaceAll('\0', '');

/** The policy drops a style that is parsed, which is all that says what is bold in some editors' text. */
function withStylesAside(html: string): string {
  return cleaned(html)
    .replace(/<style[\s>].*?<\/style>/gis, '')
    .replace(tag, (whole) => whole.replace(styleName, (_, quoted) => quoted ?? ' data-pasted-style'));
}

class PasteParser extends DOMParser {
  override parseSlice(dom: Element, options?: ParseOptions) {
    for (const element of dom.querySelectorAll<HTMLElement>('[data-pasted-style]'))
      element.style.cssText = element.getAttribute('data-pasted-style') ?? '';
    for (const [name, [min, max]] of Object.entries(ranges))
      for (const element of dom.querySelectorAll(`[${name}]`)) {
        const value = Number(element.getAttribute(name));
        element.setAttribute(
          name,
          String(Number.isInteger(value) && value >= min && value <= max ? value : 1),
        );
      }
    return super.parseSlice(dom, options);
  }
}

export const Pasting = Extension.create({
  name: 'pasting',
  addProseMirrorPlugins() {
    const { schema } = this.editor;
    const clipboardParser = new PasteParser(schema, DOMParser.fromSchema(schema).rules);
    return [
      new Plugin({
        props: { clipboardParser, transformPastedHTML: withStylesAside, transformPastedText: cleaned },
      }),
    ];
  },
});
