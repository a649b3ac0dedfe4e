/** Local servers are given keys such as `x`, which every message has. */
const leastLength = 4;

/** Takes secrets out of what another server has said, also where it has encoded them. */
export function redact(text: string, secrets: readonly string[]): string {
  const forms = secrets.flatMap((secret) => [
    secret,
    encodeURIComponent(secret.toWellFormed()),
    JSON.stringify(secret).slice(1, -1),
    Buffer.from(secret).toString('base64').replace(/=+$/, ''),
  ]);
  // By way of a mark, so that no secret is looked for in another's replacement.
  return forms
    .filter((form) => form.length >= leastLength)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, form) => rest.replaceAll(form, '\0'), text.replaceAll('\0', ''))
    .replaceAll('\0', '[secret]');
}
