/** From the highest to the lowest. */
export const BUMPS = ['major', 'minor', 'patch', 'none'] as const;
export type Bump = (typeof BUMPS)[number];

/** In any letter case. */
export function parseBump(text: string): Bump | undefined {
  const lower = text.trim().toLowerCase();
  return BUMPS.find((bump) => bump === lower);
}

export const isAbove = (bump: Bump, other: Bump): boolean =>
  BUMPS.indexOf(bump) < BUMPS.indexOf(other);

export const highestBump = (bumps: readonly Bump[]): Bump =>
  BUMPS.find((bump) => bumps.includes(bump)) ?? 'none';
