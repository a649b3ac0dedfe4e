import type { LanguageModelV3, LanguageModelV3FilePart, LanguageModelV3Prompt } from '@ai-sdk/provider';
import { ApiError, invalidField, messageOf, shorten } from '../../platform/errors.js';
import type { Fetch } from '../../platform/outbound/outbound.js';

const maxDownloads = 16;
const maxDownloadedBytes = 20 * 1024 * 1024;
const downloadTimeoutMs = 30_000;
const imageType = /^image\/(png|jpeg|gif|webp|heic|heif)\b/;

export function readImage(text: string, field: string): Pick<LanguageModelV3FilePart, 'data' | 'mediaType'> {
  const [start, mediaType] = /^data:(image\/[\w.+-]+);base64,/.exec(text) ?? [];
  if (start && mediaType)
    return { mediaType: mediaType.replace('/jpg', '/jpeg'), data: text.slice(start.length) };
  const url = text.length <= 8192 && /^https?:/i.test(text) && URL.parse(text);
  if (!url) throw invalidField(field, 'must be an http or https URL, or data:image/…;base64,….');
  return { mediaType: 'image/*', data: url };
}

/**
 * Downloads the images that the provider is not to fetch itself, into the prompt.
 * @param model unset for a server that may stand inside a private network
 */
export async function downloadImages(
  prompt: LanguageModelV3Prompt,
  model: LanguageModelV3 | undefined,
  fetch: Fetch,
  signal: AbortSignal,
): Promise<void> {
  const linked = prompt
    .flatMap(({ role, content }) => (role === 'user' ? content : []))
    .filter((part) => part.type === 'file' && part.data instanceof URL) as LanguageModelV3FilePart[];
  if (linked.length === 0) return;
  const patterns = (await model?.supportedUrls)?.['image/*'] ?? [];
  const needed = linked.filter(({ data }) => !patterns.some((pattern) => pattern.test(String(data))));
  if (needed.length > maxDownloads)
    throw invalidField('messages', `link to more than ${maxDownloads} images. Send the rest as data: URLs.`);
  const deadline = AbortSignal.any([signal, AbortSignal.timeout(downloadTimeoutMs)]);
  let bytes = 0;
  for (const part of needed) {
    const image = await download(String(part.data), fetch, deadline);
    bytes += image.data.length;
    if (bytes > maxDownloadedBytes)
      throw invalidField('messages', 'link to more than 20 MiB of images. Use smaller ones.');
    Object.assign(part, image);
  }
}

async function download(url: string, fetch: Fetch, signal: AbortSignal) {
  try {
    const response = await fetch(url, { signal });
    const [mediaType] = imageType.exec(response.headers.get('content-type') ?? '') ?? [];
    if (!response.ok || !mediaType)
      throw new Error(
        response.ok ? 'it is no PNG, JPEG, GIF, WebP or HEIC' : `the status is ${response.status}`,
      );
    return { mediaType, data: new Uint8Array(await response.arrayBuffer()) };
  } catch (error) {
    throw error instanceof ApiError
      ? error
      : invalidField(
          'messages',
          `link to ${shorten(url, 100)}, which cannot be read: ${messageOf(Object(error).cause ?? error)}.`,
        );
  }
}
