import { loadV8 } from '@vp/core/system';

/**
 * Node 20's optimizer spends more on a large workspace than it saves in a run this short, and takes
 * a core from the rest. Other versions have other compilers, and may not know these flags.
 */
export function tuneForLargeWorkspace(): void {
  if (!process.version.startsWith('v20.')) return;
  loadV8().setFlagsFromString(
    '--max-inlined-bytecode-size-cumulative=30 --interrupt-budget=200000',
  );
}
