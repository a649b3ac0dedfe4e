// A gRPC client with next to no cost of its own, so that the load leaves the server a core.
import { once } from 'node:events';
import { connect } from 'node:http2';
import { create, toBinary } from '@bufbuild/protobuf';
import { BinaryReader } from '@bufbuild/protobuf/wire';

export function frame(method, request) {
  const bytes = toBinary(method.input, create(method.input, request));
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([prefix, bytes]);
}

/** One connection. */
export async function dial(address, secret, headers) {
  const session = connect(`http://${address}`, {
    settings: { initialWindowSize: 2 ** 20 },
    maxSessionMemory: 1000,
  });
  await once(session, 'connect');
  session.setLocalWindowSize(2 ** 24);
  const send = ({ parent, name }, body, more) =>
    session
      .request({
        ':method': 'POST',
        ':path': `/${parent.typeName}/${name}`,
        'content-type': 'application/grpc',
        te: 'trailers',
        authorization: `Bearer ${secret}`,
        ...headers,
        ...more,
      })
      .end(body);

  return {
    /** Rejects unless the status is OK. */
    call: (method, body) => succeeds(send(method, body).resume()),
    /** Like `call`, and gives the encoded reply. */
    async ask(method, body, more) {
      const stream = send(method, body, more);
      const chunks = [];
      await succeeds(stream.on('data', (chunk) => chunks.push(chunk)));
      if (!stream.readableEnded) await once(stream, 'end');
      return Buffer.concat(chunks).subarray(5);
    },
    /** Resolves with the stream once its headers have come. Without `onMessage`, nothing is read. */
    async listen(method, request, onMessage) {
      const stream = send(method, frame(method, request));
      const [headers] = await once(stream, 'response');
      if (headers['grpc-status']) throw new Error(decodeURI(headers['grpc-message']));
      let rest = Buffer.alloc(0);
      const onData = (chunk) => {
        const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
        let at = 0;
        while (at + 5 <= bytes.length && at + 5 + bytes.readUInt32BE(at + 1) <= bytes.length) {
          const end = at + 5 + bytes.readUInt32BE(at + 1);
          onMessage(bytes.subarray(at + 5, end));
          at = end;
        }
        rest = bytes.subarray(at);
      };
      return onMessage ? stream.on('data', onData) : stream;
    },
    stop: () => session.destroy(),
  };
}

function succeeds(stream) {
  return new Promise((resolve, reject) => {
    const judge = ({ 'grpc-status': status, 'grpc-message': message }) => {
      if (status === '0') resolve();
      else if (status) reject(new Error(decodeURI(message)));
    };
    stream.on('response', judge).on('trailers', judge).on('error', reject);
  });
}

/** How many messages an encoded `TailResponse` holds. */
export function countInReply(bytes) {
  let count = 0;
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len; ) {
    const [number, type] = reader.tag();
    reader.skip(type);
    if (number === 1) count++;
  }
  return count;
}

/** Counts deliveries, and lets the publisher wait for them. */
export class Receipts {
  count = 0;
  #goal;

  add(count) {
    this.count += count;
    if (this.count >= this.#goal?.count) this.#goal.resolve();
  }

  async reach(count) {
    let timer;
    await new Promise((resolve, reject) => {
      this.#goal = { count, resolve };
      timer = setTimeout(() => reject(new Error(`Only ${this.count} of ${count} messages came`)), 30_000);
      this.add(0);
    });
    clearTimeout(timer);
  }
}
