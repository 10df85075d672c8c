import type { TargetConfiguration } from '@nx/devkit';

export interface PluginOptions {
  readonly checkTargetName?: string;
  readonly statusTargetName?: string;
  readonly applyTargetName?: string;
}

const TARGETS = [
  ['check', 'Fail if a changed component has no version plan'],
  ['status', 'Show the pending version plans and the versions they lead to'],
  ['apply', 'Write the planned versions and consume the plans'],
] as const;

export const targetName = (
  command: (typeof TARGETS)[number][0],
  options: PluginOptions | undefined,
): string => options?.[`${command}TargetName`] || `vp-${command}`;

/** vp's three targets. None is cached, since the answer depends on git. */
export function targetsWith(
  input: string,
  options: PluginOptions | undefined,
): Record<string, TargetConfiguration> {
  return Object.fromEntries(
    TARGETS.map(([command, description]) => [
      targetName(command, options),
      { executor: `vp:${command}`, cache: false, inputs: [input], metadata: { description } },
    ]),
  );
}
