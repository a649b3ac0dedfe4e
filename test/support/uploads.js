import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { json as readJson } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const MiB = 1024 * 1024;
export const formType = 'multipart/form-data; boundary=cut';
export const formHead = '--cut\r\ncontent-disposition: form-data; name="file"; filename="a.txt"\r\n\r\n';
export const formEnd = '\r\n--cut--\r\n';

/** The messages of an `UploadLargeFile`. */
export async function* inParts(fields, content, partBytes = MiB) {
  yield { part: { ...fields, content: content.subarray(0, partBytes) } };
  for (let at = partBytes; at < content.length; at += partBytes)
    yield { part: { content: content.subarray(at, at + partBytes) } };
}

export async function download(client, id) {
  const parts = [];
  for await (const { content } of client.file.downloadFile({ id })) parts.push(content);
  return Buffer.concat(parts);
}

/** A form whose headers the server has read, and whose body is yet to be sent. */
export async function beginForm(node, apiKey, more) {
  const headers = { 'x-api-key': apiKey, 'content-type': formType, expect: '100-continue', ...more };
  const request = httpRequest(`${node.httpUrl}/files`, { method: 'POST', headers });
  const answer = once(request, 'response').then(async ([response]) => {
    const json = await readJson(response);
    return { json, headers: response.headers, reason: json.details?.[0].debug.reason };
  });
  answer.catch(() => {});
  onTestFinished(() => request.destroy());
  await once(
    request.on('error', () => {}),
    'continue',
  );
  return { request, answer };
}
