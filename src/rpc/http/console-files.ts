import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const folder = new URL('../../../console/', import.meta.url);
const assetsPath = '/assets/';

const contentTypes: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The nonce is for the styles that the component library writes. No script has one. */
const policyWith = (nonce: string) =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

interface Asset {
  readonly plain: Buffer;
  readonly gzipped: Buffer | undefined;
}

/** The console as it was built. Each file is read and compressed once, when it is first asked for. */
export class ConsoleFiles {
  #index: { readonly page: string; readonly names: ReadonlySet<string> } | undefined;
  readonly #assets = new Map<string, Promise<Asset>>();

  /** Says whether the request was for the console. A browser gets it at any address, and finds the view itself. */
  async serve(request: IncomingMessage, response: ServerResponse, path: string): Promise<boolean> {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    const isAsset = path.startsWith(assetsPath);
    if (!isAsset && path !== '/' && !request.headers.accept?.includes('text/html')) return false;
    this.#index ??= {
      page: await readFile(new URL('index.html', folder), 'utf8'),
      names: new Set(await readdir(new URL(`.${assetsPath}`, folder))),
    };
    if (!isAsset) {
      sendPage(response, this.#index.page);
      return true;
    }
    const name = path.slice(assetsPath.length);
    if (!this.#index.names.has(name)) return false;
    const { plain, gzipped } = await this.#load(name);
    const body =
      (/\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/.test(String(request.headers['accept-encoding'])) && gzipped) ||
      plain;
    response
      .writeHead(200, {
        'content-type': contentTypes[extname(name)] ?? 'application/octet-stream',
        'content-length': body.length,
        ...(body === gzipped && { 'content-encoding': 'gzip' }),
        // Its name has a hash of its content.
        'cache-control': 'public, max-age=31536000, immutable',
        vary: 'Accept-Encoding, Origin',
      })
      .end(body);
    return true;
  }

  #load(name: string): Promise<Asset> {
    const asset = this.#assets.get(name) ?? readAsset(name);
    this.#assets.set(name, asset);
    asset.catch(() => this.#assets.delete(name));
    return asset;
  }
}

async function readAsset(name: string): Promise<Asset> {
  const plain = await readFile(new URL(`.${assetsPath}${name}`, folder));
  return { plain, gzipped: name.endsWith('.woff2') ? undefined : await promisify(gzip)(plain, { level: 9 }) };
}

function sendPage(response: ServerResponse, page: string): void {
  const nonce = randomBytes(16).toString('base64');
  const body = page.replace('{nonce}', nonce);
  response
    .writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-length': Buffer.byteLength(body),
      'content-security-policy': policyWith(nonce),
      'cross-origin-opener-policy': 'same-origin',
    })
    .end(body);
}
