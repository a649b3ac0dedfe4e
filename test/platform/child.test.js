// V8 caps only the heap. No file is known that fills a reader's buffers, so a script stands in for one.
import { expect, onTestFinished, test } from 'vitest';
import { Child } from '../../dist/src/platform/child.js';

test.runIf(process.platform === 'linux')(
  'a child whose buffers pass its cap is ended, and the next request gets a new one',
  async () => {
    const child = new Child(new URL('./greedy-child.js', import.meta.url), { maxMemoryBytes: 200 * 2 ** 20 });
    onTestFinished(() => child.close());
    await expect(child.ask(2000, 50_000)).rejects.toMatchObject({ why: 'memory' });
    expect(await child.ask(100, 50_000)).toBe(100);
  },
);
