import { useQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { SettingService } from '../../../gen/mandate/settings/v1/setting_pb.js';
import { call } from '../api/calls.js';
import defaultLogo from './logo.svg';

export type Brand = ReturnType<typeof toBrand>;

export const brandKey = ['brand'];

/** The call needs no credential, so it counts against a limit that a whole office shares. */
const keepMs = 600_000;

export const isColor = (text: string) => /^#([\da-f]{3}){1,2}$/i.test(text);
export const isOutwardLink = (address: string) => /^(https?:\/\/|mailto:)/i.test(address);
/** The console loads nothing from another origin. */
export const isLocalImage = (address: string) =>
  /^data:image\//.test(address) || URL.parse(address, location.origin)?.origin === location.origin;

function toBrand(properties: Readonly<Record<string, string>> = {}) {
  const {
    webui_title,
    webui_logo_url,
    webui_primary_color = '',
    webui_sign_in_text = '',
    webui_help_url = '',
  } = properties;
  return {
    title: webui_title || 'Mandate',
    logo: webui_logo_url && isLocalImage(webui_logo_url) ? webui_logo_url : defaultLogo,
    color: isColor(webui_primary_color) ? webui_primary_color : '#4f46e5',
    signInText: webui_sign_in_text,
    helpUrl: isOutwardLink(webui_help_url) ? webui_help_url : '',
  };
}

export const BrandContext = createContext(toBrand());

export const useBrand = () => use(BrandContext);

/** @param organizationId empty for the installation's own */
export function useBrandOf(organizationId: string): Brand {
  const storageKey = `mandate.brand.${organizationId}`;
  const kept: { atMs: number; properties: Record<string, string> } | null = JSON.parse(
    localStorage.getItem(storageKey) ?? 'null',
  );
  const { data } = useQuery({
    queryKey: [...brandKey, organizationId],
    async queryFn() {
      const reply = await call(SettingService.method.listWebUiProperties, { organizationId });
      const properties = Object.fromEntries(reply.properties.map(({ name, value }) => [name, value]));
      localStorage.setItem(storageKey, JSON.stringify({ atMs: Date.now(), properties }));
      return properties;
    },
    initialData: kept?.properties,
    initialDataUpdatedAt: kept?.atMs,
    placeholderData: (before) => before,
    staleTime: keepMs,
    meta: { isApart: true },
  });
  return toBrand(data);
}
