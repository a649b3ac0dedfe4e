import { useQuery } from '@connectrpc/connect-query';
import { Button, Divider, Group } from '@mantine/core';
import { Link } from 'wouter';
import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { SignInMethod } from '../../../gen/mandate/identity/v1/provider_pb.js';
import { chosenOrganization } from '../api/transport.js';
import { Form } from '../forms/form.js';
import { useBrand } from '../shell/brand.js';
import { Empty, Loaded } from '../ui/states.js';
import { Door } from './door.js';

/** It stands in for any view, and leads back to it. */
export function SignIn({ about, onSignedIn }: { about?: string; onSignedIn?: () => Promise<void> }) {
  const { signInText } = useBrand();
  const options = useQuery(
    AuthService.method.listSignInOptions,
    { organizationId: chosenOrganization() },
    { staleTime: 'static' },
  );
  const back =
    location.pathname === '/sign-in' ? '/' : location.pathname.replace(/^\/+/, '/') + location.search;
  function load(): void {
    history.replaceState(null, '', back);
    location.reload();
  }
  return (
    <Door title="Sign in" about={about ?? signInText}>
      <Loaded from={options}>
        {({ providers, methods, signUpOpen }) => {
          const hasPasswords = methods.includes(SignInMethod.PASSWORD);
          return (
            <>
              {providers.map(({ id, name, displayName }) => (
                <Button
                  key={id}
                  component="a"
                  variant="default"
                  href={`/auth/start?${new URLSearchParams({ provider: id, return_url: back })}`}
                >
                  Continue with {displayName || name}
                </Button>
              ))}
              {providers.length > 0 && hasPasswords && <Divider label="or" />}
              {providers.length === 0 && !hasPasswords && (
                <Empty title="No way to sign in is switched on">Ask an admin.</Empty>
              )}
              {hasPasswords && (
                <>
                  <Form
                    method={AuthService.method.login}
                    initial={{ useCookie: true }}
                    fields={[
                      { name: 'username', label: 'Email or username', autoComplete: 'username' },
                      { name: 'password', autoComplete: 'current-password' },
                    ]}
                    submit="Sign in"
                    wide
                    onDone={onSignedIn ?? load}
                  />
                  <Group justify="space-between">
                    <Link href="/reset">Forgot your password?</Link>
                    {signUpOpen && <Link href="/sign-up">Create an account</Link>}
                  </Group>
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </Door>
  );
}
