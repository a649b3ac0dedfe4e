// A node that times the apps' own calls, and logs their sum so far on SIGUSR2. The bundle would hide them.
import { Staff } from '../../dist/src/agents/staff.js';
import { main } from '../../dist/src/cli/main.js';

const { perform } = Staff.prototype;
let appMs = 0;
Staff.prototype.perform = function (...given) {
  const startedAt = performance.now();
  return perform.apply(this, given).finally(() => {
    appMs += performance.now() - startedAt;
  });
};
process.on('SIGUSR2', () => console.error(JSON.stringify({ appMs })));
process.exitCode = await main(process.argv);
