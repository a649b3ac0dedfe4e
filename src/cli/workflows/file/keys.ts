import type { DescField } from '@bufbuild/protobuf';

const friendlyKeys: Readonly<Record<string, string>> = {
  app_id: 'app',
  approver_user_ids: 'approvers',
  default_value: 'default',
};

/** What a file calls a field. The field's own name is read too. */
export function keyOf({ name }: DescField): string {
  return friendlyKeys[name] ?? name;
}
