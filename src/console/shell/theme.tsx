import {
  type CSSVariablesResolver,
  createTheme,
  darken,
  lighten,
  luminance,
  type MantineColorsTuple,
  MantineProvider,
} from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { LucideProvider } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';

/** White text on this, or darker, has a contrast above 5. */
const maxLuminance = 0.155;

const styleNonce = document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? '';
// Where the library that locks scrolling behind dialogs looks for it.
Object.assign(globalThis, { __webpack_nonce__: styleNonce });

function shadesOf(color: string): MantineColorsTuple {
  let base = color;
  while (luminance(base) > maxLuminance) base = darken(base, 0.05);
  const lighter = (share: number) => lighten(base, share);
  return [
    lighter(0.94),
    lighter(0.88),
    lighter(0.76),
    lighter(0.62),
    lighter(0.5),
    lighter(0.3),
    lighter(0.15),
    base,
    darken(base, 0.12),
    darken(base, 0.25),
  ];
}

const covering = {
  closeButtonProps: { 'aria-label': 'Close' },
  overlayProps: { backgroundOpacity: 0.4 },
  padding: 'lg',
};
const clearing = { clearButtonProps: { 'aria-label': 'Clear' } };

function themeOf(color: string) {
  return createTheme({
    fontFamily: '"Inter Variable", system-ui, sans-serif',
    defaultRadius: 'md',
    cursorType: 'pointer',
    respectReducedMotion: true,
    primaryColor: 'brand',
    primaryShade: 7,
    colors: {
      brand: shadesOf(color),
      blue: shadesOf('#1d64d8'),
      green: shadesOf('#15803d'),
      orange: shadesOf('#b45309'),
      red: shadesOf('#c62828'),
      dark: [
        '#e4e5ea',
        '#c3c5cf',
        '#a3a6b4',
        '#8f93a3',
        '#3a3d4a',
        '#2c2f3a',
        '#23252e',
        '#1a1c23',
        '#131419',
        '#0d0e12',
      ],
    },
    components: {
      ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
      Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 550, fz: 12 } },
      Drawer: { defaultProps: covering },
      InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] } },
      Menu: { defaultProps: { withInitialFocusPlaceholder: false, shadow: 'md' } },
      Modal: { defaultProps: { ...covering, radius: 'lg' } },
      MultiSelect: { defaultProps: clearing },
      Select: { defaultProps: clearing },
    },
  });
}

/** The library's own are too pale to read. */
const legibleColors: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1a1c23',
    '--mantine-color-dimmed': '#5b6070',
    '--mantine-color-placeholder': '#6b7080',
    '--mantine-color-error': 'var(--mantine-color-red-7)',
  },
  dark: {
    '--mantine-color-gray-light': 'var(--mantine-color-dark-5)',
    '--mantine-color-error': 'var(--mantine-color-red-3)',
    '--mantine-color-anchor': 'var(--mantine-color-brand-3)',
  },
});

export function Theme({ color, children }: { color: string; children: ReactNode }) {
  const theme = useMemo(() => themeOf(color), [color]);
  return (
    <MantineProvider
      theme={theme}
      defaultColorScheme="auto"
      cssVariablesResolver={legibleColors}
      getStyleNonce={() => styleNonce}
    >
      <LucideProvider size={16}>
        {children}
        <Notifications limit={3} />
      </LucideProvider>
    </MantineProvider>
  );
}
