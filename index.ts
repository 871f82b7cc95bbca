import { type Diagnostic, DiagnosticsError, toDiagnostics } from './shared/core/diagnostic.ts';
import { Redactor } from './shared/core/redaction.ts';
import type { Format } from './shared/formats/formats.ts';
import type { OutputFile } from './shared/language/host.ts';
import { parseProject } from './shared/language/project.ts';
import { openReport } from './shared/language/report.ts';
import { distinct, formatCopy, openMemory, renderCopies } from './shared/pipeline/local/rendering.ts';
import { localRun, type RunOptions } from './shared/pipeline/local/run-options.ts';
import { loadWorkspace, type WorkspaceOptions } from './shared/pipeline/local/workspace.ts';

export { type Diagnostic, DiagnosticsError } from './shared/core/diagnostic.ts';
export { ReportError, TransientError } from './shared/core/errors.ts';
export { Time } from './shared/core/time.ts';
export type { Value } from './shared/core/value.ts';
export type { Format } from './shared/formats/formats.ts';
export {
  defineContent,
  definePluginPublisher as definePublisher,
  defineSource,
  type Integration,
} from './shared/language/integration.ts';

export type LintOptions = Omit<WorkspaceOptions, 'inputs'>;

export interface RenderOptions extends WorkspaceOptions, RunOptions {
  /** The name of the document, without `document.` */
  document: string;
  /** Default `md`. */
  format?: Format | undefined;
}

export interface RenderResult {
  /** A plain document gives one file. A dynamic document gives one file for each copy. */
  files: OutputFile[];
  warnings: Diagnostic[];
}

/** Fetches a document's data and renders it. It publishes nothing. Any failure is a `DiagnosticsError`. */
export async function render(options: RenderOptions): Promise<RenderResult> {
  const { document, format = 'md' } = options;
  const redactor = new Redactor();
  const shown = (diagnostics: Diagnostic[]): Diagnostic[] =>
    distinct(diagnostics).map((found) => redactor.diagnostic(found));
  const warnings: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => void warnings.push(warning);
  try {
    const workspace = await loadWorkspace(options, () => {}, redactor);
    const project = parseProject(workspace.sources, workspace.host.limits);
    project.warnings.forEach(warn);
    const target = await localRun(workspace, document, options, warn);
    const report = await openReport(project, document, { ...target, withoutPublishing: true });
    const memory = await openMemory(report, workspace, target.run, options.schedule);
    const files: OutputFile[] = [];
    for (const copy of await renderCopies(report, await report.fetchData(), undefined, memory)) {
      copy.warnings.forEach(warn);
      files.push(await formatCopy(copy.document, format, workspace.host, warn));
    }
    return { files, warnings: shown(warnings) };
  } catch (error) {
    throw new DiagnosticsError(shown([...warnings, ...toDiagnostics(error)]));
  }
}

/** Checks every block of a project without running it. The project is valid if no diagnostic is an error. */
export async function lint(options: LintOptions = {}): Promise<Diagnostic[]> {
  try {
    const { sources, catalog, host } = await loadWorkspace(options, () => {});
    const { lintProject } = await import('./shared/language/lint.ts');
    return (await lintProject(sources, { catalog, ...host })).diagnostics;
  } catch (error) {
    return toDiagnostics(error);
  }
}
