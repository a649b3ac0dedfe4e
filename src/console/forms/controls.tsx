import { type DescField, getOption, ScalarType } from '@bufbuild/protobuf';
import { StructSchema, TimestampSchema } from '@bufbuild/protobuf/wkt';
import { Switch } from '@mantine/core';
import { bounds } from '../../../gen/mandate/api/v1/options_pb.js';
import { Chooser } from './chooser.js';
import type { ControlProps, Field, Kind } from './fields.js';
import { JsonControl, NumberControl, TimeControl } from './parsed.js';
import { SecretControl, TextControl } from './texts.js';

const longFromLength = 1025;

export function Control({ descriptor, ...props }: ControlProps & { descriptor: DescField }) {
  const { field, input, value, onChange } = props;
  if (field.control) return <field.control {...props} />;
  const kind = kindOf(field, descriptor);
  if (kind === 'list' || field.from || field.choices || field.suggestions || descriptor.enum)
    return <Chooser {...props} descriptor={descriptor} />;
  if (kind === 'json') return <JsonControl {...props} />;
  if (kind === 'time') return <TimeControl {...props} />;
  if (kind === 'number') return <NumberControl {...props} scalar={descriptor.scalar ?? ScalarType.DOUBLE} />;
  if (kind === 'boolean') {
    const { placeholder: _, required: __, ...common } = input;
    const isPlain = field.isOnByDefault === undefined && !field.inside;
    return (
      <Switch
        {...common}
        checked={Boolean(value ?? field.isOnByDefault)}
        onChange={({ currentTarget: { checked } }) => onChange(isPlain && !checked ? undefined : checked)}
      />
    );
  }
  return kind === 'secret' ? <SecretControl {...props} /> : <TextControl {...props} kind={kind} />;
}

function kindOf({ as, inside }: Field, descriptor: DescField): Kind {
  if (as || inside) return as ?? 'text';
  if (descriptor.fieldKind === 'list') return 'list';
  if (descriptor.message?.typeName === StructSchema.typeName) return 'json';
  if (descriptor.message?.typeName === TimestampSchema.typeName) return 'time';
  if (descriptor.scalar === ScalarType.BOOL) return 'boolean';
  if (descriptor.scalar !== ScalarType.STRING) return 'number';
  if (descriptor.proto.options?.debugRedact) return 'secret';
  const { maxLength, pattern } = getOption(descriptor, bounds);
  return maxLength >= longFromLength && !pattern && !/url$/.test(descriptor.name) ? 'long' : 'text';
}
