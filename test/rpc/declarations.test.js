import { clone, create, createFileRegistry, setExtension } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, MethodOptionsSchema } from '@bufbuild/protobuf/wkt';
import { services } from 'mandate';
import { AccessSchema, access } from 'mandate/gen/mandate/api/v1/options_pb';
import { expect, test } from 'vitest';
import { implement } from '../../dist/src/rpc/endpoint.js';

/** AuthService with another access option. No request can show this, since such a server never starts. */
function serviceWith(rule) {
  const { file, typeName } = services.auth;
  const proto = clone(FileDescriptorProtoSchema, file.proto);
  const options = create(MethodOptionsSchema);
  if (rule) setExtension(options, access, create(AccessSchema, rule));
  proto.service[0].method[0].options = options;
  const known = new Set(file.dependencies);
  for (const { dependencies } of known) for (const dependency of dependencies) known.add(dependency);
  return createFileRegistry(proto, (name) =>
    [...known].find((other) => other.proto.name === name),
  ).getService(typeName);
}

test.for([undefined, 'channel/{no_such_field}'])('an RPC whose resource is %j is refused', (resource) => {
  expect(() => implement(serviceWith({ allOf: ['audit:read'], resource }), {})).toThrow(
    /WhoAmI must declare its resource/,
  );
});

test.for([undefined, {}, { public: true, allOf: ['audit:read'] }])(
  'an RPC whose access is %j is refused',
  (rule) => {
    expect(() => implement(serviceWith(rule), {})).toThrow(/WhoAmI must declare its access/);
    expect(implement(serviceWith({ signedIn: true }), {})).toHaveLength(services.auth.methods.length);
  },
);
