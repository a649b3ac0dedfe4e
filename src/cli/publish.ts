import type { Command } from 'commander';
import { PublishResponseSchema } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { readText } from './input.js';
import { asJson, Mistake, print } from './output.js';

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
        const payloadJson = payload ?? (await readText(file));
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
