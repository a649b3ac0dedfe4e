import { readFileSync } from 'node:fs';
import { createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { run } from '../checkout.js';

/** The project's own proto files, with their comments, and the services in them. */
export function loadApi() {
  const image = '.tools/api.binpb';
  run('buf', ['build', '--as-file-descriptor-set', '--output', image]);
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(image)));
  const files = [...registry.files]
    .filter((file) => !file.name.startsWith('google/'))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const services = files
    .flatMap((file) => file.services)
    .map((desc) => ({
      desc,
      shortName: desc.name.replace(/Service$/, '').replace(/^./, (first) => first.toLowerCase()),
    }));
  return { registry, files, services };
}
