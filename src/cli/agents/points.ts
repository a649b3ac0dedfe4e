import type { Command } from 'commander';
import { type CentralPoint, CentralPointSchema } from '../../../gen/mandate/agents/v1/central_point_pb.js';
import type { MandateClient } from '../../client/index.js';
import { addClientCommand, withConnection } from '../connection.js';
import { everyItem, idOf, printList } from '../lists.js';
import { asJson, print, printDeleted } from '../output.js';
import { userIdsOf } from '../people-lookup.js';
import { appIdOf } from './apps.js';

export function addPointCommands(program: Command): void {
  const points = program.command('points').description('give apps names that outlast them');
  addClientCommand(points, 'set')
    .description('add a central point, or lead one to another app, and print its id')
    .argument('<name>')
    .argument('<app>', 'its name or id')
    .option('--public-as <account>', 'open it to anyone, as this service account')
    .option('--consumer <id>', "with --public-as: the application that has the visits' rate limit")
    .action((name: string, app: string, { publicAs, consumer }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const [serviceAccountUserId] = await userIdsOf(client, publicAs ? [publicAs] : []);
        const terms = { name, appId: await appIdOf(client, app), serviceAccountUserId, consumerId: consumer };
        let id: string | undefined;
        for await (const point of everyPoint(client)) if (point.name === name) id = point.id;
        const { centralPoint } = await (id
          ? client.centralPoint.updateCentralPoint({ id, ...terms })
          : client.centralPoint.createCentralPoint(terms));
        if (centralPoint) await print(json ? asJson(CentralPointSchema, centralPoint) : centralPoint.id);
      }),
    );
  addClientCommand(points, 'list')
    .description('list central points')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyPoint(client), json, CentralPointSchema, [
          ['ID', 38, ({ id }) => id],
          ['APP', 38, ({ appId }) => appId],
          ['PUBLIC', 8, (point) => (point.public ? 'yes' : 'no')],
          ['NAME', 0, ({ name }) => name],
        ]),
      ),
    );
  addClientCommand(points, 'delete')
    .description('delete a central point')
    .argument('<name>')
    .action((name: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await idOf('central point', name, everyPoint(client));
        await client.centralPoint.deleteCentralPoint({ id });
        await printDeleted(json, id);
      }),
    );
}

function everyPoint(client: MandateClient): AsyncGenerator<CentralPoint> {
  return everyItem(async (page) => {
    const { centralPoints, nextPageToken } = await client.centralPoint.listCentralPoints(page);
    return [centralPoints, nextPageToken];
  });
}
