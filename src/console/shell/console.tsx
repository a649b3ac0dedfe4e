import { useQuery } from '@tanstack/react-query';
import { lazy, Suspense, useState } from 'react';
import { Route, Switch } from 'wouter';
import { sessionKey } from '../api/calls.js';
import { findCaller, SessionContext, toSession } from '../api/session.js';
import { chosenOrganization } from '../api/transport.js';
import { Door } from '../entry/door.js';
import { SignIn } from '../entry/sign-in.js';
import { Failure } from '../ui/states.js';
import { Boundary } from './boundary.js';
import { BrandContext, useBrandOf } from './brand.js';
import { Theme } from './theme.js';

const Frame = lazy(() => import('./frame.js'));
const SignInAgain = lazy(() => import('../entry/sign-in-again.js'));
const SignUp = lazy(() => import('../entry/sign-up.js'));
const Reset = lazy(() => import('../entry/reset.js'));
const Links = lazy(() => import('../entry/links.js'));

export function Console() {
  const { data: present, error, refetch } = useQuery({ queryKey: sessionKey, queryFn: findCaller });
  // The last who was signed in: their views stay when their login ends.
  const [caller, setCaller] = useState(present);
  if (present !== caller && (present || !caller)) setCaller(present);
  const brand = useBrandOf(caller?.organizationId ?? chosenOrganization());
  return (
    <BrandContext value={brand}>
      <Theme color={brand.color}>
        <Boundary>
          <Suspense>
            <Switch>
              <Route path="/auth/:purpose" component={Links} />
              <Route path="/sign-up" component={SignUp} />
              <Route path="/reset" component={Reset} />
              <Route path="/sign-in">
                <SignIn />
              </Route>
              <Route>
                {caller && (
                  <SessionContext key={`${caller.userId} ${caller.organizationId}`} value={toSession(caller)}>
                    <Frame />
                  </SessionContext>
                )}
                {caller && !present && (
                  <Suspense>
                    <SignInAgain userId={caller.userId} />
                  </Suspense>
                )}
                {caller === null && <SignIn />}
                {caller === undefined && error && (
                  <Door title="The console cannot open">
                    <Failure error={error} refetch={refetch} />
                    <a href="/sign-in">Sign in as someone else</a>
                  </Door>
                )}
              </Route>
            </Switch>
          </Suspense>
        </Boundary>
      </Theme>
    </BrandContext>
  );
}
