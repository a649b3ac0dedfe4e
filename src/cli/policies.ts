import { type Command, Option } from 'commander';
import { CheckAccessResponseSchema, Effect, PolicySchema } from '../../gen/mandate/access/v1/policy_pb.js';
import type { MandateClient } from '../client/index.js';
import { collect } from './arguments.js';
import { addClientCommand, type Connection, inPerson, withConnection } from './connection.js';
import { readObject } from './input.js';
import { everyItem, idOf, printList } from './lists.js';
import { asJson, Mistake, print, printable, printDeleted } from './output.js';

export function addPolicyCommands(program: Command): void {
  const policies = program.command('policies').description('allow and deny permissions on conditions');
  addClientCommand(policies, 'create')
    .description('make a policy')
    .argument('<name>')
    .addOption(
      new Option('--allow <permissions>', 'such as signals:publish').argParser(collect).conflicts('deny'),
    )
    .option('--deny <permissions>', 'such as signals:*', collect)
    .requiredOption('--when <condition>', 'in CEL')
    .action((name: string, { allow, deny, when: condition }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if (!allow && !deny) throw new Mistake('Give --allow or --deny.');
        const effect = allow ? Effect.ALLOW : Effect.DENY;
        const { policy } = await client.policy.createPolicy({
          name,
          effect,
          permissions: allow ?? deny,
          condition,
        });
        await print(json && policy ? asJson(PolicySchema, policy) : `Made the policy ${policy?.id}.`);
      }),
    );
  addClientCommand(policies, 'list')
    .description('list the policies')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyPolicy(client), json, PolicySchema, [
          ['ID', 38, ({ id }) => id],
          ['NAME', 24, ({ name }) => name],
          ['EFFECT', 10, ({ effect, disabled }) => (disabled ? 'disabled' : Effect[effect].toLowerCase())],
          ['PERMISSIONS', 24, ({ permissions }) => permissions.join()],
          ['WHEN', 0, ({ condition }) => condition],
        ]),
      ),
    );
  addClientCommand(policies, 'delete')
    .description('delete a policy')
    .argument('<policy>', 'its name or id')
    .action((policy: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await idOf('policy', policy, everyPolicy(client));
        await client.policy.deletePolicy({ id });
        await printDeleted(json, id);
      }),
    );
  addClientCommand(policies, 'check')
    .description('say what would be decided, and why')
    .argument('<permission>')
    .argument('[resource]', 'such as channel/orders')
    .option('--user <id>', 'for this user (default: you)')
    .option('--key <id>', 'for this API key')
    .action((permission: string, resource: string | undefined, { user, key, consent }, command: Command) =>
      withConnection(command, (connection) =>
        check(connection, { permission, resource, userId: user, apiKeyId: key, consentId: consent }),
      ),
    );
  addClientCommand(policies, 'attributes')
    .description("print a resource's attributes, or replace them")
    .argument('<resource>', 'such as user/<id> or channel/orders')
    .argument('[attributes]', 'a JSON object')
    .action((resource: string, given: string | undefined, _, command: Command) =>
      withConnection(command, async ({ client }) => {
        const attributes = given === undefined ? undefined : await readObject(given, undefined);
        if (attributes) await client.policy.setAttributes({ resource, attributes });
        await print(
          JSON.stringify(attributes ?? (await client.policy.getAttributes({ resource })).attributes),
        );
      }),
    );
}

async function check(
  { client, json }: Connection,
  request: Parameters<MandateClient['policy']['checkAccess']>[0],
) {
  // The consent is what is asked about, not what the question is asked under.
  const reply = await client.policy.checkAccess(request, inPerson);
  if (json) return print(asJson(CheckAccessResponseSchema, reply));
  await print(`${reply.allowed ? 'Allowed' : 'Refused'}. ${printable(reply.reason)}`);
  for (const { policyName, effect, matched, failure } of reply.evaluations)
    await print(printable(`  ${Effect[effect].toLowerCase()} ${policyName}: ${failure || matched}`));
}

function everyPolicy(client: MandateClient) {
  return everyItem(async (page) => {
    const { policies, nextPageToken } = await client.policy.listPolicies(page);
    return [policies, nextPageToken];
  });
}
