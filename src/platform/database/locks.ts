/** Every advisory lock. Nodes of different releases share them, so a number never changes. */
export const lockIds = {
  migrations: 1_296_974_001,
  adminKey: 1_296_974_002,
  nodes: 1_296_974_003,
} as const;
