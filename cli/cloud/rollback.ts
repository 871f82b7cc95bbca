import { posix } from 'node:path';
import { ReportError } from '../../shared/core/errors.ts';
import type { InputFile } from '../../shared/core/files.ts';
import { DEFAULT_LIMITS, type Limits } from '../../shared/core/limits.ts';
import { didYouMean } from '../../shared/core/suggestion.ts';
import { isTemplatePath } from '../../shared/io/template-paths.ts';
import { extendCatalog } from '../../shared/language/catalog.ts';
import type { Integration } from '../../shared/language/integration.ts';
import { builtInCatalog } from '../../shared/pipeline/catalog.ts';
import { ALL_PROJECTS, authoredBy, type ProjectItem, projects } from '../../shared/pipeline/ledger/projects.ts';
import { assetKey, readSnapshot, type Snapshot } from '../../shared/pipeline/snapshot.ts';
import type { Terminal } from '../terminal.ts';
import { connect, type Environment } from './environment.ts';
import type { CloudFlags } from './flags.ts';
import { type RemoteFolder, readRemoteFolder } from './upload/remote-folder.ts';
import { uploadProject } from './upload/upload.ts';

export async function rollback(
  project: string,
  flags: CloudFlags & { plan?: boolean },
  { plugins, limits }: { plugins: readonly Integration[]; limits: Partial<Limits> | undefined },
  terminal: Terminal,
): Promise<void> {
  const environment = await connect(flags);
  const remote = await readRemoteFolder(environment.templates, project, terminal);
  const item = await findProject(environment, project);
  const { live, previous, verdict } = item;
  const isRejected = !verdict?.accepted && !remote.blocksIngest;
  // If the last upload was rejected, interrupted or is not read yet, the version to restore is the live one.
  const target = isRejected || remote.blocksIngest || (await isUnread(environment, item, remote)) ? live : previous;
  if (!target) {
    throw new ReportError(`The project ${project} has no earlier version in ${environment.name}`, {
      id: 'no-earlier-version',
    });
  }
  if (target === live)
    terminal.log('info', 'The last upload did not go live, so the live version is what is restored.');

  const snapshot = await readSnapshot(environment.artifacts, project, target.snapshot);
  const assets = (snapshot.assets ?? []).map((asset) => ({
    path: [...remote.files.keys()].find((path) => path.normalize() === asset.file) ?? asset.file,
    size: asset.size,
    read: () => environment.artifacts.get(assetKey(project, asset)),
  }));
  const obsolete = absentFromRoot(snapshot);
  const all = new Map([...filesOf(snapshot, remote, obsolete), ...assets].map((file) => [file.path, file]));
  // In a pushed project, an included file or image that something else has overwritten is treated as data and kept.
  // After a rejection it is restored, since it may be the cause.
  const isData = (path: string): boolean =>
    !isRejected &&
    remote.pushId !== undefined &&
    !isTemplatePath(path) &&
    (remote.files.get(path)?.origin ?? 'pushed') !== 'pushed';
  const files = [...all.values()].filter(({ path }) => !isData(path));
  for (const path of [...all.keys()].filter(isData)) terminal.log('info', `Kept ${path}, which no push has written`);
  const upload = {
    catalog: extendCatalog(builtInCatalog, plugins),
    limits: { ...DEFAULT_LIMITS, ...limits },
    files,
    sources: snapshot.sources,
    accepted: snapshot,
    includes: files.map(({ path }) => posix.basename(path).normalize()),
    isForced: () => true,
    removesData: false,
    obsolete,
    planOnly: flags.plan ?? false,
  };
  await uploadProject(environment, remote, upload, terminal);
}

async function findProject({ ledger, name, flags }: Environment, project: string): Promise<ProjectItem> {
  const items = await ledger.list(projects, ALL_PROJECTS);
  const item = items.find((candidate) => candidate.name === project);
  if (item) return item;
  const names = items.map((candidate) => candidate.name);
  throw new ReportError(`There is no project ${project} in ${name}`, {
    id: 'unknown-project',
    hint: didYouMean(project, names) ?? `"fabricast status ${flags}" lists the projects.`,
  });
}

/** Whether the last push has written all its files, but ingest has not made it live yet. */
async function isUnread(
  { artifacts }: Environment,
  { name, live, authored }: ProjectItem,
  { pushId }: RemoteFolder,
): Promise<boolean> {
  if (!live || pushId === undefined) return false;
  return authored !== authoredBy(pushId, await readSnapshot(artifacts, name, live.snapshot));
}

/**
 * The paths that the snapshot's templates found beside themselves. The project's root is searched first, so a file that
 * a later push has put there would hide the restored ones.
 */
function absentFromRoot({ includes, assets = [] }: Snapshot): string[] {
  // An included file's place is not stored, but a path that gave two different contents was not at the root.
  const included = includes.flatMap(({ names }) => [
    ...new Set(names.map(({ path }) => posix.normalize(path.replaceAll('\\', '/')).normalize())),
  ]);
  return [
    ...included.filter((path, index) => included.indexOf(path) !== index),
    ...assets.flatMap(({ file, names }) => names.filter((name) => name !== file)),
  ];
}

/** The snapshot's files. An included file is restored to its current path or, if it is gone, beside its template. */
function filesOf({ sources, includes }: Snapshot, remote: RemoteFolder, obsolete: readonly string[]): InputFile[] {
  const contents = new Map(sources.map(({ path, text }) => [path, Buffer.from(text)]));
  const present = new Map([...remote.files.keys()].map((path) => [path.normalize(), path]));
  for (const path of obsolete) present.delete(path);
  for (const { content, names } of includes) {
    for (const { template, path: written } of names) {
      const path = written.replaceAll('\\', '/');
      const [atRoot, beside] = [posix.normalize(path), posix.join(posix.dirname(template), path)];
      const place = present.get(atRoot.normalize()) ?? present.get(beside.normalize()) ?? beside;
      contents.set(place, Buffer.from(content, 'base64'));
    }
  }
  return [...contents].map(([path, bytes]) => ({ path, size: bytes.length, read: async () => bytes }));
}
