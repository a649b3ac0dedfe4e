#!/usr/bin/env node
import { existsSync } from 'node:fs';

// Only a checkout has this script: a package comes installed and built.
const ready = new URL('../scripts/checkout.js', import.meta.url);
if (existsSync(ready)) (await import(ready)).makeRunnable();

const { main } = await import('../dist/bundle/main.js');
process.exitCode = await main(process.argv);
