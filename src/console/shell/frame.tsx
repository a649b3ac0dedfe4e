import { ActionIcon, Drawer } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { Menu } from 'lucide-react';
import { Suspense, useEffect, useRef } from 'react';
import { Link, matchRoute, Route, useLocation, useRouter } from 'wouter';
import { useSession } from '../api/session.js';
import { Dialogs } from '../ui/dialogs.js';
import { Page, TabsContext } from '../ui/page.js';
import { Empty, Loading } from '../ui/states.js';
import { Boundary } from './boundary.js';
import { Sidebar, tabsOf } from './sidebar.js';
import { TopBar } from './top-bar.js';
import { navigation, personalViews } from './views.js';

const sections = Object.values(navigation).flat();
const views = [...sections.flatMap((section) => section.views), ...personalViews];

/** What stands around every view, for someone who is signed in. */
export default function Frame() {
  const [path] = useLocation();
  const { parser } = useRouter();
  const session = useSession();
  const [isMenuOpen, menu] = useDisclosure();
  const view = views.find((each) => matchRoute(parser, each.path, path)[0]);
  const section = sections.find((each) => view && each.views.includes(view));
  // A view with a tab keeps its state as its address changes, and a thing's own view begins anew for the next thing.
  const key = view?.label ? view.path : path;
  const main = useRef<HTMLElement>(null);
  const shownKey = useRef(key);
  useEffect(() => {
    if (shownKey.current === key) return;
    shownKey.current = key;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [key]);

  return (
    <Dialogs>
      <div className="frame">
        <a className="skip" href="#main">
          Skip to content
        </a>
        <div className="side">
          <Sidebar current={section} />
        </div>
        <Drawer opened={isMenuOpen} onClose={menu.close} size={270} title="Menu">
          <Sidebar current={section} onChoose={menu.close} />
        </Drawer>
        <TopBar>
          <ActionIcon className="menu-button" size="lg" aria-label="Open the menu" onClick={menu.open}>
            <Menu size={20} />
          </ActionIcon>
        </TopBar>
        <main id="main" ref={main} tabIndex={-1}>
          <TabsContext value={view?.label && section ? tabsOf(section, session) : []}>
            <Boundary key={key}>
              <Suspense
                fallback={
                  <div className="page">
                    <Loading />
                  </div>
                }
              >
                {view ? (
                  <Route path={view.path}>
                    <view.Component />
                  </Route>
                ) : (
                  <NotFound />
                )}
              </Suspense>
            </Boundary>
          </TabsContext>
        </main>
      </div>
    </Dialogs>
  );
}

function NotFound() {
  return (
    <Page title="Not found">
      <Empty title="There is nothing at this address">
        <Link href="/">Go to the home page</Link>
      </Empty>
    </Page>
  );
}
