import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { Client, credentials, Metadata } from '@grpc/grpc-js';

/** A grpc-js client for any RPC, on a connection of its own. */
export function grpcJs(address, apiKey, channelCredentials = credentials.createInsecure()) {
  const client = new Client(address, channelCredentials, {
    'grpc.use_local_subchannel_pool': 1,
    'grpc.enable_http_proxy': 0,
  });
  const metadata = new Metadata();
  if (apiKey) metadata.set('authorization', `Bearer ${apiKey}`);
  const same = (bytes) => bytes;
  const codec = ({ parent, name, input, output }) => [
    `/${parent.typeName}/${name}`,
    (request) => Buffer.from(toBinary(input, create(input, request))),
    (bytes) => fromBinary(output, bytes),
  ];
  const unary = (how, request, options) =>
    new Promise((resolve, reject) => {
      let headers;
      client
        .makeUnaryRequest(...how, request, metadata, options, (error, reply) =>
          error ? reject(error) : resolve({ reply, headers }),
        )
        .on('metadata', (received) => {
          headers = received.getMap();
        });
    });
  return {
    client,
    call: (method, request, options = {}) => unary(codec(method), request, options),
    callWithBytes: (path, bytes) => unary([path, same, same], bytes, {}),
    stream: (method, request, options = {}) =>
      client.makeServerStreamRequest(...codec(method), request, metadata, options),
    stop: () => client.close(),
  };
}
