// What Mandate is measured against: grpc-js and the same codec, with no checks, no limits and no store.
import { randomUUID } from 'node:crypto';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { timestampNow } from '@bufbuild/protobuf/wkt';
import { Metadata, Server, ServerCredentials } from '@grpc/grpc-js';
import { services } from 'mandate';

const { publish, subscribe } = services.signalChannels.method;
const { publishBatch } = services.signal.method;
const server = new Server({ 'grpc.enable_channelz': 0 });
const subscribers = new Set();
const [id, timestamp] = [randomUUID(), timestampNow()];

const encode = (schema, message) => {
  const bytes = toBinary(schema, message);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
};

function serve({ parent, name, input, output }, kind, handler) {
  const serialize = (reply) => (Buffer.isBuffer(reply) ? reply : encode(output, reply));
  server.register(
    `/${parent.typeName}/${name}`,
    handler,
    serialize,
    (bytes) => fromBinary(input, bytes),
    kind,
  );
}

const receipt = create(publish.output, {
  messageId: id,
  channelName: 'bench',
  timestamp,
  channelMessageCount: 1000n,
});
serve(publish, 'unary', (_, callback) => callback(null, receipt));

serve(subscribe, 'serverStream', (call) => {
  call.sendMetadata(new Metadata());
  subscribers.add(call.on('cancelled', () => subscribers.delete(call)));
});

serve(publishBatch, 'unary', ({ request: { channelName, messages } }, callback) => {
  for (const { payloadJson } of messages) {
    const fields = {
      messageId: id,
      channelName,
      senderConsumerId: id,
      senderUserId: id,
      timestamp,
      payloadJson,
    };
    const bytes = encode(subscribe.output, create(subscribe.output, fields));
    for (const call of subscribers) call.write(bytes);
  }
  callback(null, create(publishBatch.output));
});

server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (error, port) => {
  if (error) throw error;
  console.log(String(port));
});
