import { type Command, Option } from 'commander';
import type { File } from '../../gen/mandate/knowledge/v1/file_pb.js';
import type { MandateClient } from '../client/index.js';
import { collect } from './arguments.js';
import { groupIdOf, userIdsOf } from './people-lookup.js';

export type Readers = Pick<File, 'readerUserIds' | 'readerGroupIds'>;

export interface ReaderOptions {
  readonly reader?: string[];
  readonly readerGroup?: string[];
  readonly everyone?: boolean;
}

/** @param everyone what that option does */
export function withReaderOptions(command: Command, everyone: string): Command {
  return command
    .option('--reader <user>', 'only you and these users, by email or id, can read them', collect)
    .option('--reader-group <group>', 'the same for groups, by name or id', collect)
    .addOption(new Option('--everyone', everyone).conflicts(['reader', 'readerGroup']));
}

/** Gives `undefined` if the options say nothing of readers. */
export async function findReaders(
  client: MandateClient,
  options: ReaderOptions,
): Promise<Readers | undefined> {
  const { reader = [], readerGroup = [], everyone } = options;
  if (reader.length + readerGroup.length === 0 && !everyone) return undefined;
  return {
    readerUserIds: await userIdsOf(client, reader),
    readerGroupIds: await Promise.all(readerGroup.map((given) => groupIdOf(client, given))),
  };
}
