import { type DescFile, type DescService, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import type {
  handleBidiStreamingCall,
  MethodDefinition,
  Server,
  ServerDuplexStream,
  ServiceDefinition,
} from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { file_google_rpc_error_details } from '../../../gen/google/rpc/error_details_pb.js';
import { Health } from '../../../gen/health/v1/health_pb.js';

const methodName = 'ServerReflectionInfo';

type Method = MethodDefinition<object, object> & { readonly handle: handleBidiStreamingCall<object, object> };

/**
 * Serves reflection v1 and v1alpha for the API, for health, and for the details of errors.
 * The first request builds the index, which would be an eighth of every start.
 */
export function addReflection(server: Server, services: readonly DescService[]): void {
  let methods: readonly Method[] | undefined;
  for (const version of ['v1', 'v1alpha']) {
    const path = `/grpc.reflection.${version}.ServerReflection/${methodName}`;
    const method = () => {
      methods ??= buildMethods(services);
      const found = methods.find((each) => each.path === path);
      if (!found) throw new Error(`@grpc/reflection does not serve ${path}.`);
      return found;
    };
    server.register(
      path,
      (stream: ServerDuplexStream<object, object>) => method().handle(stream),
      (response: object) => method().responseSerialize(response),
      (bytes) => method().requestDeserialize(bytes),
      'bidi',
    );
  }
}

function buildMethods(services: readonly DescService[]): Method[] {
  const files = new Set<DescFile>([
    file_google_rpc_error_details,
    Health.file,
    ...services.map(({ file }) => file),
  ]);
  for (const file of files) for (const dependency of file.dependencies) files.add(dependency);
  const fileDescriptorProtos = [...files].map(({ proto }) =>
    Buffer.from(toBinary(FileDescriptorProtoSchema, proto)),
  );
  // Of a definition, the library reads nothing but the descriptors.
  const definitions: object = { api: { fileDescriptorProtos } };
  const methods: Method[] = [];
  new ReflectionService({ ...definitions }).addToServer({
    addService(service: ServiceDefinition, handlers) {
      methods.push({ ...service[methodName], handle: handlers[methodName] } as Method);
    },
  });
  return methods;
}
