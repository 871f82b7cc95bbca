import { posix } from 'node:path';
import type { Diagnostic } from '../../../shared/core/diagnostic.ts';
import type { InputFile, ProjectFiles } from '../../../shared/core/files.ts';
import { compareText } from '../../../shared/core/value.ts';
import { type Folder, lookUpIn } from '../../../shared/io/file-lookup.ts';
import { isTemplatePath } from '../../../shared/io/template-paths.ts';
import { mapConcurrently } from '../../../shared/pipeline/concurrency.ts';
import type { PushedFile } from '../../../shared/pipeline/ingest/push-manifest.ts';
import { fingerprint, hasContent, type RemoteFolder } from './remote-folder.ts';

export type LocalFile = InputFile & PushedFile;

export interface FileChange {
  path: string;
  /** Absent when the file is removed. */
  file?: LocalFile | undefined;
  /** The ETag of the object that is replaced or removed. Absent when the file is new. */
  etag?: string | undefined;
  /** False for a data file, which runs read from the bucket. */
  inSnapshot: boolean;
}

export interface FilePlan {
  changes: FileChange[];
  unchanged: LocalFile[];
  /** Files that something else has changed in the bucket, and that are left as they are. */
  kept: string[];
  diagnostics: Diagnostic[];
}

export interface PlanOptions {
  /** The base names of the files, other than templates, that belong to the snapshot. */
  includes: readonly string[];
  /** Whether this file may be replaced even though something else has changed it. */
  isForced(path: string): boolean;
  /** Whether to remove the data files that an earlier push wrote and that are no longer in the project. */
  removesData: boolean;
  /** Files that are removed even without `removesData`, if a push wrote them. */
  obsolete?: readonly string[];
}

/**
 * Plans the writes and removals that make the remote folder match `files`, without overwriting other people's changes.
 */
export async function planFiles(
  remote: RemoteFolder,
  files: readonly InputFile[],
  options: PlanOptions,
): Promise<FilePlan> {
  const plan: FilePlan = { changes: [], unchanged: [], kept: [], diagnostics: [] };
  const includes = new Set(options.includes);
  const inSnapshot = (path: string): boolean => isTemplatePath(path) || includes.has(posix.basename(path).normalize());
  const compared = await mapConcurrently(files, async (input) => {
    const file = { ...input, ...(await fingerprint(input)) };
    const present = remote.files.get(file.path);
    return { file, present, same: present !== undefined && (await hasContent(present, file)) };
  });

  for (const { file, present, same } of compared) {
    const { path } = file;
    const pushed = remote.pushed.get(path);
    const isTemplate = isTemplatePath(path);
    // The first push takes over the templates of a project that was uploaded by other means.
    const mayWrite = present
      ? present.origin === 'pushed' || (present.origin === 'foreign' && isTemplate)
      : !pushed || inSnapshot(path);
    if (same) {
      plan.unchanged.push(file);
    } else if (mayWrite || options.isForced(path)) {
      plan.changes.push({ path, file, etag: present?.etag, inSnapshot: inSnapshot(path) });
    } else {
      plan.kept.push(path);
      // There is no warning for an unedited local sample: it is expected to differ from the data that an export writes.
      if (isTemplate || pushed?.md5 !== file.md5) plan.diagnostics.push(conflict(path, inSnapshot(path)));
    }
  }

  const paths = new Set(files.map(({ path }) => path));
  for (const { path, etag, origin } of remote.files.values()) {
    if (paths.has(path)) continue;
    const isRemovable = options.removesData || options.obsolete?.includes(path.normalize());
    if (!isTemplatePath(path) && !(isRemovable && origin === 'pushed')) continue;
    if (origin === 'changed' && !options.isForced(path)) plan.diagnostics.push(conflict(path, true));
    else plan.changes.push({ path, etag, inSnapshot: inSnapshot(path) });
  }
  plan.changes.sort((a, b) => compareText(a.path, b.path));
  return plan;
}

/**
 * A conflict in a snapshot file is an error. A conflict in a data file is a warning, since the bucket's data can be
 * used.
 */
function conflict(path: string, inSnapshot: boolean): Diagnostic {
  const quoted = /^[\w./-]+$/.test(path) ? path : JSON.stringify(path);
  return {
    id: 'changed-in-bucket',
    severity: inSnapshot ? 'error' : 'warning',
    message: `Something else has changed ${path} in the bucket, so ${inSnapshot ? 'nothing is' : 'your copy is not'} uploaded`,
    hint: `Make your folder match the bucket, or discard that change with --replace ${quoted}. --force discards all.`,
  };
}

/** The files as ingest will find them once the plan is carried out. */
export function filesAfter(remote: RemoteFolder, { changes, unchanged }: FilePlan): ProjectFiles {
  const files = new Map<string, InputFile>(remote.files);
  for (const file of unchanged) files.set(file.path, file);
  for (const { path, file } of changes) file ? files.set(path, file) : files.delete(path);
  const folderAt = (name: string): Folder => ({
    name,
    reaches: (path) => !posix.isAbsolute(path) && !posix.join(name, path).startsWith('../'),
    find: async (path) => files.get(posix.join(name, path)),
    // Checking a project opens files by name and never matches a pattern.
    match: async () => [],
  });
  return { from: (template) => lookUpIn(['.', posix.dirname(template)].map(folderAt)) };
}
