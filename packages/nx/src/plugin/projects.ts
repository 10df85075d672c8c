// The projects that Nx itself makes from project.json and package.json files. A plugin cannot ask
// for them, and a target on any other folder would break the whole graph.
import { type Node, nodeAt, textAt, textsAt, treeOf } from '@vp/core/formats';
import {
  attempt,
  type Files,
  folderOf,
  groupBy,
  inFolder,
  loadPicomatch,
  nameOf,
  type Project,
  readSource,
  resolveFrom,
  VpError,
} from '@vp/core/system';

const PACKAGE = 'package.json';
const PROJECT = 'project.json';

/** A project, and the file that makes it one. */
export interface VisibleProject extends Project {
  readonly file: string;
}

type Read = (file: string) => Node | undefined;

function workspaceGlobs(read: Read): string[] {
  const [root, lerna] = [read(PACKAGE), read('lerna.json')];
  const lernaGlobs = textsAt(lerna, 'packages');
  return [
    ...textsAt(root, 'workspaces'),
    ...textsAt(root, 'workspaces', 'packages'),
    ...textsAt(read('pnpm-workspace.yaml'), 'packages'),
    ...(lerna && lernaGlobs.length === 0 ? ['packages/*'] : lernaGlobs),
  ];
}

/** Whether the workspace lists a package.json, by Nx's reading of the globs. */
function listedBy(read: Read): (file: string) => boolean {
  const globs = workspaceGlobs(read);
  const manifestOf = (glob: string): string =>
    resolveFrom('', glob.endsWith(`/${PACKAGE}`) ? glob : inFolder(glob, PACKAGE));
  const barred = globs.flatMap((glob) => (glob.startsWith('!') ? [manifestOf(glob.slice(1))] : []));
  const listed = globs.filter((glob) => !glob.startsWith('!')).map(manifestOf);
  if (listed.length === 0 && barred.length > 0) listed.push(`**/${PACKAGE}`);
  if (nodeAt(read(PACKAGE), 'nx')?.kind === 'mapping') listed.push(PACKAGE);
  if (listed.length === 0) return () => false;
  const [isListed, isBarred] = [loadPicomatch()(listed), loadPicomatch()(barred)];
  return (file) => isListed(file) && !isBarred(file);
}

export function visibleProjects(
  files: Files,
  nxRoot: string,
  configFiles: readonly string[],
): VisibleProject[] {
  // Nx reports a file of its own that does not parse.
  const read: Read = (file) => {
    const tree = attempt(() => {
      const source = readSource(files, nxRoot, file);
      return source && treeOf(source, file.endsWith('.yaml') ? 'yaml' : 'json');
    });
    return tree instanceof VpError ? undefined : tree;
  };
  const isListed = listedBy(read);
  return [...groupBy(configFiles, folderOf)].flatMap(([folder, own]) => {
    const [projectFile, packageFile] = [PROJECT, PACKAGE].map((name) =>
      own.find((file) => nameOf(file) === name),
    );
    const file = projectFile ?? (packageFile && isListed(packageFile) ? packageFile : undefined);
    if (file === undefined) return [];
    const project = projectFile === undefined ? undefined : read(projectFile);
    const manifest = packageFile === undefined ? undefined : read(packageFile);
    const setting = (key: string): string | undefined =>
      textAt(project, key) ?? textAt(manifest, 'nx', key);
    const name = setting('name') ?? textAt(manifest, 'name') ?? nameOf(folder).toLowerCase();
    return [{ name, root: setting('root') ?? (folder || '.'), file }];
  });
}
