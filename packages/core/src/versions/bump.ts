/** From the highest to the lowest. */
export const BUMPS = ['major', 'minor', 'patch', 'none'] as const;
export type Bump = (typeof BUMPS)[number];

const BY_NAME = new Map<string, Bump>(BUMPS.map((bump) => [bump, bump]));
const RANKS = { major: 3, minor: 2, patch: 1, none: 0 } as const;

/** In any letter case. */
export function parseBump(text: string): Bump | undefined {
  return BY_NAME.get(text) ?? BY_NAME.get(text.trim().toLowerCase());
}

export const isAbove = (bump: Bump, other: Bump): boolean => RANKS[bump] > RANKS[other];

export const higherBump = (bump: Bump, other: Bump): Bump => (isAbove(other, bump) ? other : bump);

export const highestBump = (bumps: readonly Bump[]): Bump => bumps.reduce(higherBump, 'none');
