import '@fontsource-variable/inter/wght.css';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/base.css';
import './shell/shell.css';
import './ui/ui.css';
import { TransportProvider } from '@connectrpc/connect-query';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { queries } from './api/calls.js';
import { adoptOrganizationOfAddress, transport } from './api/transport.js';
import { Console } from './shell/console.js';

adoptOrganizationOfAddress();
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <TransportProvider transport={transport}>
      <QueryClientProvider client={queries}>
        <Console />
      </QueryClientProvider>
    </TransportProvider>
  </StrictMode>,
);
