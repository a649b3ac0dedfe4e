import { type DescFile, type DescService, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import type { Server } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { file_google_rpc_error_details } from '../../../gen/google/rpc/error_details_pb.js';
import { Health } from '../../../gen/health/v1/health_pb.js';

/** Serves reflection v1 and v1alpha for the API, for health, and for the details of errors. */
export function addReflection(server: Server, services: readonly DescService[]): void {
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
  new ReflectionService({ ...definitions }).addToServer(server);
}
