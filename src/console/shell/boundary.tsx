import { Alert, Button, Group } from '@mantine/core';
import { Component, type ReactNode } from 'react';

/** Keeps a view that has failed, or whose script is gone since an upgrade, from blanking the page. */
export class Boundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  override render() {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Alert color="red" m="lg">
        <Group justify="space-between">
          This view could not be shown. The server may have been upgraded, or be out of reach.
          <Button size="compact-sm" variant="default" onClick={() => location.reload()}>
            Reload
          </Button>
        </Group>
      </Alert>
    );
  }
}
