import * as z from 'zod/mini';
import { digest } from '../digest.ts';
import type { Snapshot } from '../snapshot.ts';
import { StoredDiagnostics } from '../storage/diagnostics.ts';
import { itemFields } from './item.ts';
import type { ItemKind, Key } from './ledger.ts';

/** The result of validating a project's latest upload. */
const Verdict = z.object({
  accepted: z.boolean(),
  /** The snapshot id of the files that were validated, even if they were rejected. */
  content: z.string(),
  at: z.number(),
  diagnostics: StoredDiagnostics,
});
export type Verdict = z.infer<typeof Verdict>;

const ProjectItem = z.object({
  ...itemFields,
  name: z.string(),
  /** The last accepted snapshot. */
  live: z.optional(z.object({ snapshot: z.string(), since: z.number() })),
  /** The snapshot that was live before, which `rollback` restores. */
  previous: z.optional(z.object({ snapshot: z.string(), since: z.number() })),
  /**
   * A digest of the last push's id and templates. It stays the same when an export rewrites an included file or an
   * image.
   */
  authored: z.optional(z.string()),
  verdict: z.optional(Verdict),
  /** The base names of the included files and assets that the templates name; absent when they are too many to keep. */
  includes: z.optional(z.array(z.string())),
  /** The rules and Scheduler schedules that are known to be complete. */
  installed: z.array(z.string()),
  /** Set while ingest is running: the latest time at which its function can still be alive. */
  lockedUntil: z.optional(z.number()),
  /** The id of the message for which the lock was taken. */
  lockedBy: z.optional(z.string()),
  /** The crash count: how many holders of the lock have crashed since the last verdict. */
  deaths: z.optional(z.int()),
  /** Something changed that the holder of the lock may have missed. */
  stale: z.boolean(),
  /** When to alert, unless the project has been fixed by then. */
  alertAt: z.optional(z.number()),
});
export type ProjectItem = z.infer<typeof ProjectItem>;

/** What `authored` is when this snapshot is live and ingest has read this push. */
export function authoredBy(pushId: string, { sources }: Snapshot): string {
  return digest([pushId, sources]);
}

export function projectKey(name: string): Key {
  return { pk: 'projects', sk: `project#${name}` };
}

export const ALL_PROJECTS = projectKey('');

export const projects: ItemKind<ProjectItem> = {
  name: 'project',
  schema: ProjectItem,
  keys({ name, lockedUntil, alertAt }) {
    const due = lockedUntil ?? alertAt;
    return { ...projectKey(name), ...(due !== undefined && { watch: 'project', due }) };
  },
};
