// Seeded changes, faults and cancels against each connector, compared with the tree. SEED and ROUNDS make it a longer hunt.
import { describe, expect, test } from 'vitest';
import { openNode as node } from '../support/fixtures.js';
import { ended, localFolder, openSource, standIns } from '../support/sources/sources.js';
import { digestOf, Tree } from '../support/sources/tree.js';

const [seed, rounds] = [Number(process.env.SEED ?? 1), Number(process.env.ROUNDS ?? 3)];
const names = ['a', 'b', 'c', 'd', 'e', 'f', '.hidden'];
/** It stays, since Git has no empty folders. */
const anchor = 'Handbook/first.txt';

function randomOf(state) {
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Changes a tree at random, and keeps a model of it. */
function modelOf(tree, random) {
  const [model, history] = [new Tree(), []];
  const pick = (items) => items[random(items.length)];
  const all = () => model.descendantsOf(model.top).map((each) => ({ ...each, path: model.pathOf(each) }));
  function apply(deed, ...args) {
    history.push(`${deed} ${args.join(' ')}`);
    for (const each of [model, tree]) each[deed](...args);
  }
  function change() {
    const old = pick(all().filter(({ path }) => path.includes('/') && path !== anchor));
    const deed = old ? pick(['write', 'write', 'write', 'edit', 'move', 'move', 'move', 'remove']) : 'write';
    const top = random(4) ? 'Handbook' : 'Elsewhere';
    const parent = pick(all().filter(({ isFolder, path }) => isFolder && path.startsWith(top)));
    const folder = parent.path + pick(['', `/${pick(names)}`]);
    const path = `${folder}/${pick(names)}${deed === 'move' && old.isFolder ? '' : pick(['.txt', '.txt', '.md', '.png'])}`;
    // Few texts, so that many files are twins.
    const text = `Text ${random(6)}.`;
    if (deed === 'write') apply('write', path, text);
    if (deed === 'edit' && !old.isFolder) apply('write', old.path, text);
    if (deed === 'remove') apply('remove', old.path);
    if (deed === 'move' && !model.find(path) && !path.startsWith(`${old.path}/`))
      apply('move', old.path, path);
  }
  const wanted = () =>
    all()
      .filter(({ isFolder, path }) => !isFolder && path.startsWith('Handbook/') && !/\/\.|\.png$/.test(path))
      .map(({ path, content }) => `${path.slice('Handbook/'.length)} ${digestOf('sha256', content)}`)
      .sort();
  for (const top of ['Handbook', 'Elsewhere']) apply('makeFolder', top);
  apply('write', anchor, 'The first.');
  return { change, wanted, history };
}

describe.concurrent('under random changes and faults', () => {
  test.for([localFolder, ...standIns].filter(({ isFlat }) => !isFlat))(
    '$kind: no file that is there is lost, and a calm sync ends as the tree is',
    { timeout: 240_000 },
    async (standIn, context) => {
      const random = randomOf(seed * 7919 + standIn.kind.length * 31 + standIn.kind.charCodeAt(0));
      const { tree, service, system, start, sync, files } = await openSource(
        context,
        node,
        standIn,
        () => {},
      );
      const { change, wanted, history } = modelOf(tree, random);
      const copies = async () =>
        (await files()).map(({ filename, sha256 }) => `${filename} ${sha256}`).sort();

      async function troubledSync() {
        const trouble = ['outage', 'refusal', 'cancel', 'expiry', 'change'][random(5)];
        let [before, left] = [await copies(), random(8)];
        history.push(`sync with ${trouble} at request ${left}`);
        const keep = () => {
          before = before.filter((file) => wanted().includes(file));
        };
        keep();
        service.intercept = async () => {
          if (left-- > 0) return undefined;
          if (trouble === 'outage') return { status: 503, headers: { 'retry-after': '0' } };
          if (left < -1) return undefined;
          if (trouble === 'refusal') return { status: 400 };
          if (trouble === 'cancel') await system.source.cancelSync({ id: (await started).id });
          if (trouble === 'expiry') service.cursorEpoch++;
          for (let n = 0; trouble === 'change' && n < 4; n++) keep(change());
        };
        const started = start({ full: random(4) === 0 });
        const { status, failureReason } = await ended(system, (await started).id);
        service.intercept = () => undefined;
        history.push(`${status} ${failureReason}`);
        expect(failureReason, history.join('\n')).not.toBe('INTERNAL');
        // Half-way through, a file may still have the name or the bytes of before.
        if (status === 'COMPLETED' && trouble !== 'change')
          expect(await copies(), history.join('\n')).toEqual(expect.arrayContaining(before));
        else expect((await files()).length, history.join('\n')).toBeGreaterThanOrEqual(before.length);
      }

      for (let round = 0; round < rounds; round++) {
        for (let troubles = random(3); ; troubles--) {
          for (let n = 0; n < 8; n++) change();
          if (troubles === 0) break;
          await troubledSync();
        }
        history.push('sync');
        expect(await sync(), history.join('\n')).toMatchObject({ failureMessage: '', counts: { failed: 0 } });
        expect(await copies(), history.join('\n')).toEqual(wanted());
      }
    },
  );
});
