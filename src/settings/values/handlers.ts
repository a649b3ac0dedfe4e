import { SettingService } from '../../../gen/mandate/settings/v1/setting_pb.js';
import type { Platform } from '../../platform/platform.js';
import { isOpenTo, keepPermitted } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { changeSetting, describeSettings } from './settings.js';
import { deleteProperty, getProperty, listProperties, setProperty } from './web-ui.js';

export function settingEndpoints(platform: Platform): Endpoint[] {
  return implement(SettingService, {
    async listSettings(_, call) {
      const all = await describeSettings(platform.db, call.caller.organizationId);
      return {
        settings: await keepPermitted(call, all, ({ name }) => isOpenTo(call, { type: 'setting', id: name })),
      };
    },
    async setSetting({ name, value, global }, call) {
      return { setting: await changeSetting(call, name, value, global) };
    },
    async resetSetting({ name, global }, call) {
      return { setting: await changeSetting(call, name, undefined, global) };
    },
    async listWebUiProperties({ view, organizationId }) {
      return { properties: await listProperties(platform, view, organizationId) };
    },
    async getWebUiProperty({ name, active, organizationId }) {
      return { property: await getProperty(platform, name, active, organizationId) };
    },
    async setWebUiProperty({ name, value, global }, call) {
      return { property: await setProperty(call, name, value, global) };
    },
    deleteWebUiProperty: ({ name, global }, call) => deleteProperty(call, name, global).then(() => ({})),
  });
}
