// Loaded into a node under measurement. On SIGUSR2 it collects its garbage and logs what it holds.
import { setTimeout as sleep } from 'node:timers/promises';

process.on('SIGUSR2', async () => {
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await sleep(200);
  }
  console.error(JSON.stringify({ memory: process.memoryUsage() }));
});
