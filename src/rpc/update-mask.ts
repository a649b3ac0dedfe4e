import { type DescMessage, isFieldSet, type MessageShape } from '@bufbuild/protobuf';
import type { FieldMask } from '@bufbuild/protobuf/wkt';
import { invalidField, quote } from '../platform/errors.js';

type Changes<Request> = Partial<Omit<Request, 'id' | 'updateMask' | '$typeName' | '$unknown'>>;

/**
 * The fields that an `UpdateX` request changes: those in its mask, or with no mask those that are
 * not empty. A message field that is to be cleared is present, and `undefined`.
 */
export function changesOf<Schema extends DescMessage>(
  schema: Schema,
  request: MessageShape<Schema> & { updateMask?: FieldMask },
): Changes<MessageShape<Schema>> {
  const editable = schema.fields.filter(({ name }) => name !== 'id' && name !== 'update_mask');
  const paths = request.updateMask?.paths ?? [];
  const unknown = paths.find((path) => !editable.some(({ name }) => name === path));
  if (unknown !== undefined) {
    const names = editable.map(({ name }) => name).join(', ');
    throw invalidField('update_mask', `names ${quote(unknown)}; it can name ${names}.`);
  }
  const changed = editable.filter((field) =>
    paths.length > 0 ? paths.includes(field.name) : isFieldSet(request, field),
  );
  if (changed.length === 0) {
    throw invalidField('update_mask', 'and every field are empty. Set a field, or name one to clear it.');
  }
  return Object.fromEntries(
    changed.map(({ localName }) => [localName, Reflect.get(request, localName)]),
  ) as Changes<MessageShape<Schema>>;
}

/** Refuses to blank a field that a resource must have. `undefined` leaves it as it is. */
export function requireText(field: string, change: string | undefined): void {
  if (change?.trim() === '') throw invalidField(field, 'cannot be made empty.');
}
