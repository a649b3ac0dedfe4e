import { attribute, child, type Element, setting } from './xml.js';

const maxInheritance = 20;
const bodyOutlineLevel = 9;

export class Styles {
  readonly #byId: Map<string | undefined, Element>;

  constructor(styles: readonly Element[]) {
    this.#byId = new Map(styles.map((style) => [attribute(style, 'styleId'), style]));
  }

  /** A paragraph's property: its own, or else that of its style. */
  find(paragraph: Element, ...path: string[]): string | undefined {
    for (const source of [paragraph, ...this.#stylesOf(paragraph)]) {
      const value = setting(source, 'pPr', ...path);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** 0 for the title, so that it stands above the headings. A built-in style's name is English in every language. */
  headingLevelOf(paragraph: Element): number | undefined {
    const outline = this.find(paragraph, 'outlineLvl');
    if (outline !== undefined) return Number(outline) < bodyOutlineLevel ? Number(outline) + 1 : undefined;
    const names = this.#stylesOf(paragraph).map((style) => setting(style, 'name'));
    for (const name of [...names, setting(paragraph, 'pPr', 'pStyle')]) {
      const match = /^(?:heading ?(\d)|title)$/i.exec(name ?? '');
      if (match) return Number(match[1] ?? 0);
    }
    return undefined;
  }

  #stylesOf(paragraph: Element): Element[] {
    const styles: Element[] = [];
    let id = setting(paragraph, 'pPr', 'pStyle');
    while (id !== undefined && styles.length < maxInheritance) {
      const style = this.#byId.get(id);
      if (style) styles.push(style);
      id = setting(style, 'basedOn');
    }
    return styles;
  }
}

export function isOn(element: Element | undefined, ...path: string[]): boolean {
  const flag = child(element, ...path);
  return flag !== undefined && !['0', 'false', 'off'].includes(attribute(flag, 'val') ?? '');
}
