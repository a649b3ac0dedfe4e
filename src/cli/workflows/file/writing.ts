import {
  type DescField,
  type DescMessage,
  type JsonObject,
  type JsonValue,
  toJson,
} from '@bufbuild/protobuf';
import { StructSchema } from '@bufbuild/protobuf/wkt';
import { stringify } from 'yaml';
import {
  CreateRecipeRequestSchema,
  type Recipe,
  RecipeSchema,
} from '../../../../gen/mandate/workflows/v1/recipe_pb.js';
import { wordOf } from '../words.js';
import { keyOf } from './keys.js';

/** A file that gives this recipe when it is saved. */
export function toYaml(recipe: Recipe): string {
  const json = toJson(RecipeSchema, recipe, { useProtoFieldName: true, enumAsInteger: true });
  const { name, description, inputs, ...rest } = writeMessage(CreateRecipeRequestSchema, json);
  return stringify({ name, description, inputs, ...rest }, { lineWidth: 0 }).trimEnd();
}

function writeMessage({ fields }: DescMessage, json: JsonValue): JsonObject {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const value = (json as JsonObject)[field.name];
      return value === undefined ? [] : [[keyOf(field), writeValue(field, value)]];
    }),
  );
}

function writeValue(field: DescField, value: JsonValue): JsonValue {
  if (Array.isArray(value)) return value.map((item) => writeValue(field, item));
  if (field.enum) return wordOf(field.enum, Number(value));
  return field.message && field.message !== StructSchema ? writeMessage(field.message, value) : value;
}
