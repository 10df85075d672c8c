// `vp/plugin`. It imports only types from Nx, so it loads in every release of Nx.
import type { CreateNodes, PreTasksExecution } from '@nx/devkit';
import { needsPlainOutput, PLAIN_OUTPUT } from './plugin/display';
import { inferNodes } from './plugin/nodes';
import type { PluginOptions } from './plugin/targets';
import { passRange } from './typed';

// Nx marks every project as affected when a file that matches is deleted, so this leaves out
// vp.yaml and the other manifests. nx.json is here so that there is always a match.
export const createNodes: CreateNodes<PluginOptions> = [
  '{nx.json,**/project.json,**/package.json}',
  (files, options, { workspaceRoot }) => inferNodes(workspaceRoot, files, options),
];

/** Nx 21 looks for this name. */
export const createNodesV2 = createNodes;

export const preTasksExecution: PreTasksExecution<PluginOptions> = (options, { argv }) => {
  passRange(argv, process.env);
  if (needsPlainOutput(argv, options)) Object.assign(process.env, PLAIN_OUTPUT);
};
