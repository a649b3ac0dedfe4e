import { dirname, join } from 'node:path';
import { ConnectError } from '@connectrpc/connect';
import { type Command, Option } from 'commander';
import { createClient, type MandateClient, reasonOf } from '../client/index.js';
import { type Addresses, DataFolder, defaultDataFolder } from '../platform/data-folder.js';
import { isId } from './arguments.js';
import { Mistake } from './output.js';

export interface Connection {
  readonly client: MandateClient;
  /** What other programs should use. The gRPC address is known of a local server only. */
  readonly addresses: Pick<Addresses, 'publicUrl'> & Partial<Addresses>;
  readonly json: boolean;
}

/** For a call about consents, which is never made under the one that MANDATE_CONSENT_ID names. */
export const inPerson = { headers: { 'x-consent-id': '' } };

/** Adds a command that talks to a server. */
export function addClientCommand(parent: Command, name: string): Command {
  return parent
    .command(name)
    .addOption(
      new Option('--url <url>', "the server's HTTP address; by default the local one").env('MANDATE_URL'),
    )
    .addOption(
      new Option('--org <id>', 'for a system admin: the organization to work in').env('MANDATE_ORG_ID'),
    )
    .addOption(
      new Option('--consent <id>', 'act for the user who gave this consent').env('MANDATE_CONSENT_ID'),
    );
}

/**
 * Gives a function that adds commands whose first argument names one thing.
 * Their `act` gets its id, and then the other arguments and the options.
 */
export function commandsForOne(
  parent: Command,
  argument: string,
  findId: (client: MandateClient, given: string) => Promise<string>,
  hint = 'its name or id',
) {
  return <Rest extends unknown[]>(
    name: string,
    description: string,
    act: (connection: Connection, id: string, ...rest: Rest) => Promise<void>,
  ): Command => {
    const command = addClientCommand(parent, name).description(description).argument(argument, hint);
    return command.action((given: string, ...rest) =>
      withConnection(command, async (connection) =>
        act(connection, await findId(connection.client, given), ...(rest as Rest)),
      ),
    );
  };
}

/** Finds the server and, unless `work` is public, a key, and runs `work` with them. */
export async function withConnection(
  command: Command,
  work: (connection: Connection) => Promise<void>,
  { isPublic = false, isOfOperator = false } = {},
): Promise<void> {
  const {
    url: given,
    org,
    consent,
    json = false,
  } = command.optsWithGlobals<{ url?: string; org?: string; consent?: string; json?: boolean }>();
  const local = findLocalServer(given?.replace(/\/$/, ''));
  // A certificate names the public host, not the loopback address.
  const url =
    given ||
    (local?.addresses.httpUrl.startsWith('https:') ? local.addresses.publicUrl : local?.addresses.httpUrl);
  if (!url) {
    throw new Mistake(
      'No Mandate is running from here. Start one, or set MANDATE_DATA_DIR to its folder or MANDATE_URL to its address.',
    );
  }
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new Mistake(`${url} is not an http:// or https:// address.`);
  const apiKey = isPublic ? '' : findKey(url, local?.folder, isOfOperator);
  if (org && !/^[\w-]+$/.test(org)) throw new Mistake("--org takes an organization's id, or __all__.");
  if (consent && !isId(consent)) throw new Mistake("--consent takes a consent's id.");
  try {
    // `fetch` sends each character of a header as one byte, and the server expects UTF-8.
    const client = createClient({
      url,
      apiKey: Buffer.from(apiKey).toString('latin1'),
      organizationId: org,
      consentId: consent,
    });
    await work({ client, addresses: local?.addresses ?? { publicUrl: url }, json });
  } catch (error) {
    if (!(error instanceof ConnectError) || reasonOf(error)) throw error;
    throw new Mistake(`No Mandate answers at ${url}: ${innermostMessage(error)}.`);
  }
}

function findKey(url: string, folder: DataFolder | undefined, isOfOperator: boolean): string {
  const own = process.env.MANDATE_API_KEY?.trim();
  const findAdmins = () => process.env.MANDATE_ADMIN_KEY?.trim() || folder?.readAdminKey();
  const apiKey = isOfOperator ? findAdmins() || own : own || findAdmins();
  if (!apiKey) throw new Mistake(`There is no key for ${url}. Set MANDATE_API_KEY.`);
  if (/\p{Cc}/u.test(apiKey)) throw new Mistake('The key has a line break or a control character in it.');
  return apiKey;
}

/** The running server whose data folder is here or above. With a URL, only if it is that one's: its key is for it alone. */
function findLocalServer(url: string | undefined): { folder: DataFolder; addresses: Addresses } | undefined {
  for (const path of candidateFolders()) {
    const folder = new DataFolder(path);
    const addresses = folder.readAddresses();
    if (addresses)
      return !url || url === addresses.httpUrl || url === addresses.publicUrl
        ? { folder, addresses }
        : undefined;
  }
  return undefined;
}

function* candidateFolders(): Generator<string> {
  const named = process.env.MANDATE_DATA_DIR?.trim();
  if (named) return yield named;
  for (let path = process.cwd(), below = ''; path !== below; [below, path] = [path, dirname(path)]) {
    yield join(path, defaultDataFolder);
  }
}

function innermostMessage(error: Error): string {
  const inner = error instanceof AggregateError ? error.errors[0] : error.cause;
  if (inner instanceof Error) return innermostMessage(inner);
  return error instanceof ConnectError ? error.rawMessage : error.message;
}
