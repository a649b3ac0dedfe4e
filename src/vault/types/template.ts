import type { CredentialData } from '../credentials/data.js';

const placeholder = /\{(\w+)\}/g;

export function placeholdersOf(template: string): string[] {
  return [...template.matchAll(placeholder)].map(([, name = '']) => name);
}

/** Gives `undefined` if it names a field that is not set. */
export function fillIn(template: string, data: CredentialData): string | undefined {
  if (!placeholdersOf(template).every((name) => Object.hasOwn(data, name))) return undefined;
  return template.replace(placeholder, (_, name: string) => String(data[name]));
}
