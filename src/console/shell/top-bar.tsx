import { useQuery } from '@connectrpc/connect-query';
import { ActionIcon, Button, Menu, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Check, ChevronsUpDown, CircleUser, Moon, Sun } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import { Link } from 'wouter';
import { OrganizationService } from '../../../gen/mandate/identity/v1/organization_pb.js';
import { ProfileService } from '../../../gen/mandate/identity/v1/profile_pb.js';
import { useAll } from '../api/paging.js';
import { signOut, switchOrganization, useSession } from '../api/session.js';
import { tellFailure } from '../ui/toasts.js';
import { useBrand } from './brand.js';

const Bell = lazy(() => import('../account/bell.js'));

export function TopBar({ children }: { children: ReactNode }) {
  return (
    <header className="top-bar">
      {children}
      <Organizations />
      <span className="spring" />
      <SchemeSwitch />
      <Suspense>
        <Bell />
      </Suspense>
      <Person />
    </header>
  );
}

function Organizations() {
  const { organizationId, may } = useSession();
  const method = OrganizationService.method.listOrganizations;
  const { data = [] } = useAll(method, {}, (reply) => reply.organizations, { enabled: may(method) });
  const name = data.find(({ id }) => id === organizationId)?.name;
  if (data.length < 2) return <span className="organization">{name}</span>;
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button
          variant="subtle"
          color="gray"
          px="xs"
          rightSection={<ChevronsUpDown />}
          aria-label={`${name}: switch organization`}
        >
          {name}
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah="70vh" className="scrolling">
        {data.map(({ id, name: each }) => (
          <Menu.Item
            key={id}
            rightSection={id === organizationId && <Check />}
            onClick={() => switchOrganization(id)}
          >
            {each}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function SchemeSwitch() {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  return (
    <ActionIcon size="lg" aria-label={`Use the ${other} theme`} onClick={() => setColorScheme(other)}>
      {other === 'dark' ? <Moon size={18} /> : <Sun size={18} />}
    </ActionIcon>
  );
}

function Person() {
  const profile = useQuery(ProfileService.method.getProfile).data?.profile;
  const { helpUrl } = useBrand();
  return (
    <Menu position="bottom-end" width={240}>
      <Menu.Target>
        <ActionIcon size="lg" aria-label="Your account">
          <CircleUser size={20} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{profile?.email || profile?.username}</Menu.Label>
        <Menu.Item component={Link} href="/profile">
          Profile
        </Menu.Item>
        {helpUrl && (
          <Menu.Item component="a" href={helpUrl} target="_blank" rel="noreferrer">
            Help
          </Menu.Item>
        )}
        <Menu.Item onClick={() => signOut().catch(tellFailure)}>Sign out</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
