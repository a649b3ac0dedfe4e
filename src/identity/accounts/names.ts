/** An email address or a username as it is stored and compared. Only an address has an `@`. */
export function normalizeName(text: string): string {
  const name = text.trim().toLowerCase();
  return name.includes('@') ? name : name.normalize('NFC');
}

export function normalizeDomain(text: string): string {
  return text.trim().toLowerCase().replace(/^@/, '');
}

export function domainOf(email: string): string {
  return email.slice(email.lastIndexOf('@') + 1);
}

/** Text from outside, fit to be stored as a name: one line, and no longer than the API would take. */
export function cleanName(text: string, maxLength = 200): string {
  return [
    ...text
      .toWellFormed()
      .replace(/\p{Cc}+/gu, ' ')
      .trim(),
  ]
    .slice(0, maxLength)
    .join('');
}
