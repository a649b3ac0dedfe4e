import { romanOf } from '../roman.js';
import { attribute, child, descendants, type Element, setting } from './xml.js';

const maxSpelledNumber = 3999;
const maxLevel = 8;

export function formatNumber(number: number, format = 'decimal'): string {
  if (format === 'none') return '';
  if (format === 'decimalZero') return String(number).padStart(2, '0');
  if (!(number >= 1 && number <= maxSpelledNumber)) return String(number);
  if (format.startsWith('upper')) return formatNumber(number, format.replace('upper', 'lower')).toUpperCase();
  if (format === 'lowerLetter')
    return String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26));
  return format === 'lowerRoman' ? romanOf(number) : String(number);
}

/** Word stores no list's numbers. They are counted here, as the paragraphs go by. */
export class Numbering {
  readonly #definitions = new Map<string | undefined, Element>();
  readonly #lists = new Map<string | undefined, Element>();
  readonly #counts = new Map<Element, number[]>();
  readonly #restarted = new Set<Element>();

  constructor(elements: readonly Element[]) {
    for (const element of elements) {
      if (element.name === 'num') this.#lists.set(attribute(element, 'numId'), element);
      else this.#definitions.set(attribute(element, 'abstractNumId'), element);
    }
  }

  /** The label of a list's next item, such as `2.1`, or nothing if there is no such list. */
  next(listId: string | undefined, depth: number): string {
    const list = this.#lists.get(listId);
    const definition = list && this.#definitionOf(list);
    if (!list || !definition || !(depth >= 0 && depth <= maxLevel)) return '';
    const at = (parent: Element, name: string, index: number) =>
      descendants(parent, name).find((each) => attribute(each, 'ilvl') === String(index));
    const levelAt = (index: number) =>
      child(at(list, 'lvlOverride', index), 'lvl') ??
      definition.children.find((each) => attribute(each, 'ilvl') === String(index));
    const startAt = (index: number) =>
      Number(
        setting(at(list, 'lvlOverride', index), 'startOverride') ?? setting(levelAt(index), 'start') ?? 1,
      );

    // Lists of one definition go on from each other, unless they say where to start.
    const counts = this.#counts.get(definition) ?? [];
    this.#counts.set(definition, counts);
    const override = at(list, 'lvlOverride', depth);
    const restarts = override && child(override, 'startOverride') && !this.#restarted.has(override);
    if (restarts) this.#restarted.add(override);
    for (let index = 0; index < depth; index++) counts[index] ??= startAt(index);
    const last = counts[depth];
    counts[depth] = last === undefined || restarts ? startAt(depth) : last + 1;
    counts.length = depth + 1;

    const level = levelAt(depth);
    if (setting(level, 'numFmt') === 'bullet') return '-';
    return (setting(level, 'lvlText') ?? '').replace(/%([1-9])/g, (_, digit: string) => {
      const index = Number(digit) - 1;
      const format = child(level, 'isLgl') ? 'decimal' : setting(levelAt(index), 'numFmt');
      return formatNumber(counts[index] ?? startAt(index), format);
    });
  }

  #definitionOf(list: Element): Element | undefined {
    const own = this.#definitions.get(setting(list, 'abstractNumId'));
    const style = setting(own, 'numStyleLink');
    return style ? [...this.#definitions.values()].find((each) => setting(each, 'styleLink') === style) : own;
  }
}
