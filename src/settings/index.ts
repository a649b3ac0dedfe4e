export { planEndpoints } from './plans/handlers.js';
export { requireMetadataRules, requirePlan, requireWithinPlan } from './plans/plans.js';
export { statisticsEndpoints } from './statistics/handlers.js';
export { CallStatistics } from './statistics/statistics.js';
export { settingEndpoints } from './values/handlers.js';
export { readSettings, settingsTopics } from './values/settings.js';
