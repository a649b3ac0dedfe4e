import { Radio, Stack, Text } from '@mantine/core';
import { type Template, TemplateService } from '../../../gen/mandate/documents/v1/template_pb.js';
import { useAll } from '../api/paging.js';
import type { ControlProps } from '../forms/fields.js';
import { Loaded } from '../ui/states.js';

export const useTemplates = () =>
  useAll(TemplateService.method.listTemplates, {}, (reply) => reply.templates);

export const byCategory = (templates: readonly Template[]) => [
  ...Map.groupBy(templates, ({ category }) => category || 'Other'),
];

export function TemplateChoice({ input: { label, error }, value, onChange }: ControlProps) {
  return (
    <Radio.Group
      label={label}
      error={error}
      value={String(value ?? 'blank')}
      onChange={(id) => onChange(id === 'blank' ? undefined : id)}
    >
      <Stack gap="sm" mt="xs">
        <Radio value="blank" label="A blank page" />
        <Loaded from={useTemplates()}>
          {(templates) =>
            byCategory(templates).map(([category, own]) => (
              <Stack key={category} gap="xs">
                <Text size="xs" fw={600} c="dimmed">
                  {category}
                </Text>
                {own.map(({ id, name, description }) => (
                  <Radio key={id} value={id} label={name} description={description} />
                ))}
              </Stack>
            ))
          }
        </Loaded>
      </Stack>
    </Radio.Group>
  );
}
