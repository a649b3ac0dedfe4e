// Joins the command's and the server's thousand modules into a few, in dist/bundle. One by one, they take twice as long to load.
import { join, relative } from 'node:path';
import { build } from 'vite';
import { root } from './checkout.js';

const outDir = join(root, 'dist', 'bundle');

/** Scripts, migrations and child processes are found beside a module's own file, which stays where it is. */
const keepPlaces = {
  name: 'keep-places',
  transform(code, id) {
    const place = JSON.stringify(relative(outDir, id).replaceAll('\\', '/'));
    return code.replaceAll('import.meta.url', `new URL(${place}, import.meta.url).href`);
  },
};

await build({
  root,
  configFile: false,
  logLevel: 'error',
  publicDir: false,
  plugins: [keepPlaces],
  // Of the libraries, those of many small modules, which work beside another copy of themselves.
  ssr: { noExternal: ['kysely', 'jose', 'uuid', 'yaml', '@bufbuild/protobuf', /^@connectrpc\//] },
  build: {
    ssr: 'dist/src/cli/main.js',
    outDir,
    emptyOutDir: true,
    target: 'node20',
    rolldownOptions: { output: { chunkFileNames: '[name]-[hash].js', keepNames: true } },
  },
});
