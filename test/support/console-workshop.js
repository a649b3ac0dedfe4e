import { openProfile, startBrowser } from './browser.js';
import { forSuite, forTest, ownNode } from './fixtures.js';
import { reachingLoopback } from './models.js';
import { addLogin } from './sign-in.js';
import { createWorkshop } from './workflows.js';

/** Gives a function that opens a new workshop, with an admin at an address. All share one node and one browser. */
export function workshopsForSuite() {
  const suite = forSuite(async (keep) => ({
    node: await ownNode(reachingLoopback, keep),
    browser: await keep(startBrowser()),
  }));

  return async (address) => {
    const shop = await createWorkshop(suite.node, forTest);
    const admin = await addLogin(suite.node, shop.system, ['admin']);
    const profile = await forTest(openProfile(suite.browser, suite.node, admin.email));
    return { ...shop, ...profile, admin, tab: await profile.openTab(address) };
  };
}

/** What each span of a step's lane has come to. */
export const statesOf = ({ page }, step) =>
  page
    .getByRole('list', { name: 'Timeline' })
    .getByRole('listitem')
    .filter({ hasText: step })
    .getByRole('img')
    .evaluateAll((spans) => spans.map(({ dataset }) => dataset.state));
