// A recipe's row, and what its JSON columns hold.
import { create, fromJson, type JsonValue, toJson } from '@bufbuild/protobuf';
import type { Selectable } from 'kysely';
import type { Recipes } from '../../../gen/database.js';
import { RecipeSchema, type Schedule, ScheduleSchema } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Definition } from '../definition/checks.js';
import { withDefaults } from '../definition/settings.js';

export type RecipeRow = Selectable<Recipes>;

/** A newer node may have saved it. */
const lenient = { ignoreUnknownFields: true };

export function definitionOf({ definition }: RecipeRow): Definition {
  const { inputs, steps, settings } = fromJson(RecipeSchema, definition as JsonValue, lenient);
  return { inputs, steps, settings: withDefaults(settings) };
}

export function toStored(definition: Definition): string {
  return JSON.stringify(toJson(RecipeSchema, create(RecipeSchema, definition)));
}

export function scheduleOf({ schedule }: RecipeRow): Schedule | undefined {
  return schedule ? fromJson(ScheduleSchema, schedule as JsonValue, lenient) : undefined;
}

export function recipeResource({ id }: Pick<RecipeRow, 'id'>): Resource {
  return { type: 'recipe', id };
}
