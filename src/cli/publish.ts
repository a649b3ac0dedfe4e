import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { PublishResponseSchema } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { asJson, Mistake, print } from './output.js';

/** More than any server takes. */
const maxInputBytes = 10 * 1024 * 1024;

export function addPublishCommand(program: Command): void {
  addClientCommand(program, 'publish')
    .description('publish a message to a channel')
    .argument('<channel>')
    .argument('[payload]', 'JSON; without it, the --file or standard input')
    .option('--file <path>', 'read the payload from a file')
    .option('--to <user-id>', 'the one user who may read it')
    .option('--type <label>', "the message's type")
    .action((channelName: string, payload: string | undefined, { file, to, type }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if (payload !== undefined && file) throw new Mistake('Give a payload or a --file, not both.');
        const payloadJson = payload ?? (await readPayload(file));
        const reply = await client.signalChannels.publish({
          channelName,
          payloadJson,
          toUserId: to,
          messageType: type,
        });
        await print(
          json ? asJson(PublishResponseSchema, reply) : `Published ${reply.messageId} to ${channelName}.`,
        );
      }),
    );
}

async function readPayload(file: string | undefined): Promise<string> {
  if (!file && process.stdin.isTTY)
    throw new Mistake(`Give a payload, such as '{"text": "Hello"}', or pipe one in.`);
  const source = file ?? 'Standard input';
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of file ? createReadStream(file) : process.stdin) {
      bytes += chunk.length;
      if (bytes > maxInputBytes) throw new Error('it has more than 10 MB');
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Mistake(`${source} cannot be read: ${error instanceof Error ? error.message : error}.`);
  }
  return decode(Buffer.concat(chunks), source);
}

/** Windows tools save text as UTF-16, or with a byte-order mark. JSON begins in ASCII, which tells them apart. */
function decode(bytes: Buffer, source: string): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (first === 0xff || second === 0) encoding = 'utf-16le';
  else if (first === 0xfe || first === 0) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Mistake(`${source} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}
