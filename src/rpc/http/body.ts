import type { IncomingMessage } from 'node:http';
import { Code, ConnectError } from '@connectrpc/connect';
import { compressedFlag } from '@connectrpc/connect/protocol';
import { compressionBrotli, compressionGzip } from '@connectrpc/connect-node';
import { ApiError, formatCount, quote } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import { cancelled, tooLarge } from '../faults.js';
import type { Protocol } from './protocols.js';

const prefixBytes = 5;

/** Reads a request's one message out of its body. */
export async function readMessage(
  request: IncomingMessage,
  protocol: Protocol,
  encoding: string | undefined,
  maxBytes: number,
  meter: BodyMeter,
): Promise<Uint8Array> {
  const raw = await readBody(request, maxBytes, meter);
  if (!protocol.hasEnvelopes) return decompress(raw, encoding, maxBytes);
  const body = protocol.isBase64 ? Buffer.from(raw.toString('latin1'), 'base64') : raw;
  if (body.length < prefixBytes || body.readUInt32BE(1) !== body.length - prefixBytes) {
    throw new ApiError(
      'MALFORMED_REQUEST',
      `A body of type ${protocol.contentType} is one message after its 5-byte prefix. For plain JSON, send application/json.`,
    );
  }
  return decompress(body.subarray(prefixBytes), body[0] === compressedFlag ? encoding : undefined, maxBytes);
}

export function readBody(request: IncomingMessage, maxBytes: number, meter: BodyMeter): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const declaredBytes = Number(request.headers['content-length']);
    if (declaredBytes > maxBytes) throw tooLarge(`has ${formatCount(declaredBytes)} bytes`, maxBytes);
    if (request.destroyed) throw cancelled();
    const chunks: Buffer[] = [];
    let bytes = 0;
    // After a refusal the rest is read and dropped: a client that is cut off would not see the answer.
    request.on('data', function take(chunk: Buffer) {
      bytes += chunk.length;
      try {
        if (bytes > maxBytes) throw tooLarge(`has at least ${formatCount(bytes)} bytes`, maxBytes);
        meter.growTo(bytes);
        chunks.push(chunk);
      } catch (error) {
        request.off('data', take).resume();
        chunks.length = 0;
        reject(error);
      }
    });
    request.once('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.once('close', () => request.readableEnded || reject(cancelled()));
  });
}

async function decompress(
  bytes: Uint8Array,
  encoding: string | undefined,
  maxBytes: number,
): Promise<Uint8Array> {
  if (!encoding || encoding === 'identity') return bytes;
  const compression = [compressionGzip, compressionBrotli].find(({ name }) => name === encoding);
  if (!compression)
    throw new ApiError('UNIMPLEMENTED', `The encoding ${quote(encoding)} is unknown. Use gzip or br.`);
  try {
    return await compression.decompress(bytes, maxBytes);
  } catch (error) {
    if (ConnectError.from(error).code === Code.ResourceExhausted)
      throw tooLarge('is too large once unpacked', maxBytes);
    throw new ApiError(
      'MALFORMED_REQUEST',
      `The request is not valid ${encoding}, as its header says it is.`,
    );
  }
}
