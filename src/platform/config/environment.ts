import { messageOf } from '../errors.js';
import { fileText } from './parsers.js';

/** Turns a setting's text into its value, or throws an Error that finishes "NAME …". */
export type Parser<T> = (text: string) => T;

/** Reads settings, and collects their mistakes so that one start can name them all. */
export class Environment {
  readonly mistakes: string[] = [];
  /** Every setting that was asked for. */
  readonly names = new Set<string>();

  constructor(private readonly variables: NodeJS.ProcessEnv) {}

  /** An unset or empty setting gives `undefined`, and so does a mistaken one. */
  optional<T>(name: string, parse: Parser<T>): T | undefined {
    this.names.add(name);
    const text = this.variables[name]?.trim();
    if (!text) return undefined;
    try {
      return parse(text);
    } catch (error) {
      this.mistakes.push(`${name} ${messageOf(error)}`);
      return undefined;
    }
  }

  read<T>(name: string, parse: Parser<T>, fallback: T): T {
    return this.optional(name, parse) ?? fallback;
  }

  /** Like `optional`, but `<name>_FILE` may name a file that holds the value. */
  secret<T>(name: string, parse: Parser<T>): T | undefined {
    const file = `${name}_FILE`;
    this.require(!this.isSet(name) || !this.isSet(file), `${name} and ${file} are both set; keep one.`);
    const fromFile = this.optional(file, (path) => parse(fileText(path)));
    return this.optional(name, parse) ?? fromFile;
  }

  /** The names of the variables that begin so. */
  present(prefix: string): string[] {
    return Object.keys(this.variables).filter((name) => name.startsWith(prefix));
  }

  isSet(name: string): boolean {
    return Boolean(this.variables[name]?.trim());
  }

  /** Notes a mistake that lies between settings. */
  require(holds: boolean, mistake: string): void {
    if (!holds) this.mistakes.push(mistake);
  }
}
