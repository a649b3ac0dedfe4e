import { Readable } from 'node:stream';
import { getOption } from '@bufbuild/protobuf';
import { services } from 'mandate';
import { access } from 'mandate/gen/mandate/api/v1/options_pb';

export const rpcs = Object.entries(services).flatMap(([service, { methods }]) =>
  methods.map((method) => ({ name: method.name, service, method, rule: getOption(method, access) })),
);

/** Makes a call, and of a stream waits for its headers and a moment in which it may fail. */
export async function invoke(client, { service, method }, request = {}, headers = {}) {
  const call = client[service][method.localName];
  if (method.methodKind === 'unary') return call(request, { headers });
  if (method.methodKind === 'client_streaming') return call(Readable.from([request]), { headers });
  const controller = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      const replies = call(request, { signal: controller.signal, onHeader: () => setTimeout(resolve, 20) });
      replies[Symbol.asyncIterator]().next().then(resolve, reject);
    });
  } finally {
    controller.abort();
  }
}
