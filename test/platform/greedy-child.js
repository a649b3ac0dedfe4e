// Takes as many MiB as it is asked to, outside the heap.
import { setTimeout as sleep } from 'node:timers/promises';
import { answerParent } from '../../dist/src/platform/child.js';

answerParent(async (count) => {
  const held = [];
  while (held.length < count) {
    held.push(Buffer.alloc(2 ** 20, 1));
    if (held.length % 50 === 0) await sleep(100);
  }
  return held.length;
});
