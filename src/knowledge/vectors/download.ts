import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** In 8 bits a model is a quarter of the size and half as fast again, and its vectors differ by a cosine of 0.01. */
export const weightFiles = ['onnx/model_quantized.onnx', 'onnx/model.onnx'];
export const tokenizerFiles = ['tokenizer.json', 'tokenizer_config.json'];
const maxBytes = 2 * 2 ** 30;
const silenceMs = 30_000;

/** Fetches a model from a hub that speaks like Hugging Face. The folder appears once it is whole. */
export async function downloadModel(
  hubUrl: string,
  model: string,
  folder: string,
  report: (percent: number) => void,
  signal: AbortSignal,
): Promise<void> {
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: silenceMs, bodyTimeout: silenceMs });
  await mkdir(dirname(folder), { recursive: true });
  const draft = await mkdtemp(`${folder}.part-`);

  /** The first of these that the hub has. */
  async function save([file = '', ...others]: string[], onProgress: typeof report): Promise<void> {
    const url = `${hubUrl.replace(/\/$/, '')}/${model}/resolve/main/${file}`;
    const { ok, status, headers, body } = await fetch(url, { dispatcher, signal });
    if (status === 404 && others.length > 0) return save(others, onProgress);
    if (!ok || !body) throw new Error(`${file} has the status ${status}`);
    const parts = counting(body, Number(headers.get('content-length')), onProgress);
    await pipeline(parts, createWriteStream(join(draft, file), { flush: true }));
  }

  try {
    await mkdir(join(draft, 'onnx'));
    for (const file of tokenizerFiles) await save([file], () => {});
    await save(weightFiles, report);
    // Another node with this data folder may have been faster.
    await rename(draft, folder).catch((error) => existsSync(folder) || Promise.reject(error));
    report(100);
  } finally {
    await Promise.all([rm(draft, { recursive: true, force: true }), dispatcher.destroy()]);
  }
}

async function* counting(parts: AsyncIterable<Uint8Array>, total: number, report: (percent: number) => void) {
  let [bytes, reported] = [0, -1];
  for await (const part of parts) {
    bytes += part.length;
    if (bytes > maxBytes) throw new Error('a file has more than 2 GiB');
    const percent = Math.min(90, 10 * Math.floor((10 * bytes) / total));
    if (total > 0 && percent > reported) report(percent);
    reported = percent;
    yield part;
  }
}
