import { parse } from 'node:path';
import { create, fromJson, mergeFromJson } from '@bufbuild/protobuf';
import { Code, ConnectError } from '@connectrpc/connect';
import { BadRequestSchema } from '../../../../gen/google/rpc/error_details_pb.js';
import {
  type ExecutionSettings,
  ExecutionSettingsSchema,
  type Step,
} from '../../../../gen/mandate/workflows/v1/definition_pb.js';
import {
  type CreateRecipeRequest,
  CreateRecipeRequestSchema,
} from '../../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { MandateClient } from '../../../client/index.js';
import { appIdOf } from '../../agents/apps.js';
import type { Connection } from '../../connection.js';
import { decodeUnicode, readBytes } from '../../input.js';
import { Mistake, note, printable } from '../../output.js';
import { userIdsOf } from '../../people-lookup.js';
import { describeUnknown, FieldReader, findField } from './fields.js';
import { readScalar } from './scalars.js';
import { Source } from './source.js';

export interface RecipeFile {
  readonly recipe: CreateRecipeRequest;
  /**
   * Adds the lines to a refusal of the server's.
   * @param rename gives the recipe's field for one of the request that was refused
   */
  locate(error: unknown, rename?: (field: string) => string | undefined): unknown;
}

type PlaceOf = (field: string) => string | undefined;

/** Bounds, placeholders and cycles are the server's to check. */
export async function readRecipeFile({ client, json }: Connection, path: string): Promise<RecipeFile> {
  const [file, name] = path === '-' ? [undefined, 'Standard input'] : [path, path];
  const source = new Source(name, await decode(await readBytes(file), name, json));
  if (!source.root) throw new Mistake(`${name} is empty.`);
  const reader = new FieldReader(source);
  const recipe = fromJson(
    CreateRecipeRequestSchema,
    reader.readMessage(CreateRecipeRequestSchema, source.root, 'a recipe'),
  );
  if (recipe.steps.length === 0) throw new Mistake(`${name} has no steps.`);
  recipe.name ||= file ? parse(file).name : '';

  const placeOf: PlaceOf = (field) => {
    const node = reader.places.get(field);
    const outer = field.replace(/\.[^.[]*$|\[\d+\]$/, '');
    return node ? source.placeOf(node) : outer === field ? undefined : placeOf(outer);
  };
  await lookUpNames(client, recipe.steps, placeOf);
  return {
    recipe,
    locate: (error, rename = (field) => field) => locate(error, (field) => placeOf(rename(field) ?? '')),
  };
}

/** Sets those of `--setting`, which are written as in a file. */
export function withSettings(
  settings: ExecutionSettings | undefined,
  texts: Record<string, string> = {},
): ExecutionSettings {
  const entries = Object.entries(texts).map(([name, text]) => {
    const field = findField(ExecutionSettingsSchema, name);
    if (!field) throw new Mistake(describeUnknown(ExecutionSettingsSchema, name, '--setting'));
    const reading = readScalar(field, text);
    if ('expected' in reading) throw new Mistake(`--setting ${name} must be ${reading.expected}.`);
    return [name, reading.value];
  });
  return mergeFromJson(
    ExecutionSettingsSchema,
    settings ?? create(ExecutionSettingsSchema),
    Object.fromEntries(entries),
  );
}

async function decode(bytes: Buffer, name: string, json: boolean): Promise<string> {
  let text = decodeUnicode(bytes);
  if (text === undefined) {
    const encoding = 'windows-1252';
    note(json, `${name} is not UTF-8, and is read as Windows-1252.`, { encoding });
    text = (await import('iconv-lite')).default.decode(bytes, encoding);
  }
  if (text.includes('\0')) throw new Mistake(`${name} is not text. Save it as UTF-8.`);
  return text.replace(/\r{1,2}\n|\r/g, '\n');
}

/** Puts ids in place of apps' names and approvers' emails. */
async function lookUpNames(client: MandateClient, steps: readonly Step[], placeOf: PlaceOf): Promise<void> {
  const found = new Map<string, string[]>();
  async function lookUp(key: string, field: string, find: () => Promise<string[]>): Promise<string[]> {
    try {
      const ids = found.get(key) ?? (await find());
      found.set(key, ids);
      return ids;
    } catch (error) {
      if (error instanceof Mistake) throw new Mistake(`${placeOf(field)}: ${error.message}`);
      const { code, rawMessage } = ConnectError.from(error);
      if (code !== Code.PermissionDenied) throw error;
      throw new Mistake(`${placeOf(field)}: Give an id here, since you cannot look up names. ${rawMessage}`);
    }
  }
  for (const [index, step] of steps.entries()) {
    const { appId: app, approverUserIds: approvers } = step;
    if (app)
      [step.appId = ''] = await lookUp(`app ${app}`, `steps[${index}].app_id`, async () => [
        await appIdOf(client, app),
      ]);
    step.approverUserIds = await lookUp(`users ${approvers}`, `steps[${index}].approver_user_ids`, () =>
      userIdsOf(client, approvers),
    );
  }
}

function locate(error: unknown, placeOf: PlaceOf): unknown {
  if (!(error instanceof ConnectError)) return error;
  const violations = error.findDetails(BadRequestSchema)[0]?.fieldViolations ?? [];
  if (!violations.some(({ field }) => placeOf(field))) return error;
  const lines = violations.map(({ field, description }) =>
    printable([placeOf(field), description].filter(Boolean).join(': ')),
  );
  return Object.assign(new ConnectError(lines.join('\n'), error.code), { details: error.details });
}
