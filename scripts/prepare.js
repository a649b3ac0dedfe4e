// Run by npm after an install and before a pack, which is how an install from a git URL gets built.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, root } from './checkout.js';

if (process.env.npm_command === 'pack') install();
// An install that left the development tools out has nothing to build with, and must not fail.
if (existsSync(join(root, 'node_modules', 'typescript'))) build();
