import type { SaxesParser } from 'saxes';

/** Names have no prefix: programs choose their own, and strict files have other namespaces. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Element[];
  text: string;
}

export function buildElements(
  parser: SaxesParser<{ xmlns: false; position: false }>,
  isWanted: (name: string, parent: string | undefined) => boolean,
  take: (element: Element) => void,
): void {
  const outside: string[] = [];
  const open: Element[] = [];
  const addText = (text: string) => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    if (!open.length && !isWanted(name, outside.at(-1))) {
      outside.push(name);
      return;
    }
    const element = { name, attributes: tag.attributes, children: [], text: '' };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop();
    if (!element) outside.pop();
    else if (!open.length) take(element);
  });
}

/** One with a prefix comes first: a slide has both `id` and `r:id`. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  for (const key in element?.attributes) if (key.endsWith(`:${name}`)) return element.attributes[key];
  return element?.attributes[name];
}

export function child(element: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((parent, name) => parent?.children.find((each) => each.name === name), element);
}

export function setting(element: Element | undefined, ...path: string[]): string | undefined {
  return attribute(child(element, ...path), 'val');
}

/** The outermost elements of this name. */
export function descendants(element: Element | undefined, name: string): Element[] {
  if (!element) return [];
  return childrenOf(element).flatMap((each) => (each.name === name ? each : descendants(each, name)));
}

/** Office writes a drawing twice, for newer and for older programs. This gives one of them. */
export function childrenOf(element: Element): Element[] {
  if (element.name !== 'AlternateContent') return element.children;
  const withText = element.children.find((version) => descendants(version, 't').length);
  return withText ? withText.children : [];
}
