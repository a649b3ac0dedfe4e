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
  const patterns = forms
    .filter((form) => form.length >= leastLength)
    .sort((a, b) => b.length - a.length)
    .map((form) => form.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return patterns.length > 0 ? text.replace(new RegExp(patterns.join('|'), 'g'), '[secret]') : text;
}
