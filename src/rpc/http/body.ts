import type { IncomingMessage } from 'node:http';
import { Code, ConnectError } from '@connectrpc/connect';
import { compressedFlag } from '@connectrpc/connect/protocol';
import { compressionBrotli, compressionGzip } from '@connectrpc/connect-node';
import { ApiError, formatCount, quote } from '../../platform/errors.js';
import { maxRequestBytes } from '../decoding.js';
import { cancelled } from '../faults.js';
import type { Protocol } from './protocols.js';

const prefixBytes = 5;

/** Reads a request's one message out of its body. */
export async function readMessage(
  request: IncomingMessage,
  protocol: Protocol,
  encoding: string | undefined,
): Promise<Uint8Array> {
  const raw = await readBody(request);
  if (!protocol.hasEnvelopes) return decompress(raw, encoding);
  const body = protocol.isBase64 ? Buffer.from(raw.toString('latin1'), 'base64') : raw;
  if (body.length < prefixBytes || body.readUInt32BE(1) !== body.length - prefixBytes) {
    throw new ApiError(
      'MALFORMED_REQUEST',
      `A body of type ${protocol.contentType} is one message after its 5-byte prefix. For plain JSON, send application/json.`,
    );
  }
  return decompress(body.subarray(prefixBytes), body[0] === compressedFlag ? encoding : undefined);
}

function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const declaredBytes = Number(request.headers['content-length']);
    if (declaredBytes > maxRequestBytes) throw tooLarge(`has ${formatCount(declaredBytes)} bytes`);
    if (request.destroyed) throw cancelled();
    const chunks: Buffer[] = [];
    let bytes = 0;
    // Past the limit the rest is read and dropped: a client that is cut off would not see the answer.
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= maxRequestBytes) chunks.push(chunk);
      else if (chunks.splice(0).length > 0) reject(tooLarge(`has at least ${formatCount(bytes)} bytes`));
    });
    request.once('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.once('close', () => request.readableEnded || reject(cancelled()));
  });
}

async function decompress(bytes: Uint8Array, encoding: string | undefined): Promise<Uint8Array> {
  if (!encoding || encoding === 'identity') return bytes;
  const compression = [compressionGzip, compressionBrotli].find(({ name }) => name === encoding);
  if (!compression)
    throw new ApiError('UNIMPLEMENTED', `The encoding ${quote(encoding)} is unknown. Use gzip or br.`);
  try {
    return await compression.decompress(bytes, maxRequestBytes);
  } catch (error) {
    if (ConnectError.from(error).code === Code.ResourceExhausted)
      throw tooLarge('is too large once unpacked');
    throw new ApiError(
      'MALFORMED_REQUEST',
      `The request is not valid ${encoding}, as its header says it is.`,
    );
  }
}

function tooLarge(finding: string): ApiError {
  return new ApiError(
    'REQUEST_TOO_LARGE',
    `The request ${finding}; the limit is ${formatCount(maxRequestBytes)} bytes.`,
  );
}
