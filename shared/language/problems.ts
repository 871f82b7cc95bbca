import { type Diagnostic, DiagnosticsError, hasErrors, toDiagnostics } from '../core/diagnostic.ts';
import { ReportError } from '../core/errors.ts';
import { locate, placeOf, type Range } from '../core/source-file.ts';
import { compareText } from '../core/value.ts';

/** The refs and loop items that led to a block, innermost first. */
export interface Trail {
  step: string;
  range: Range;
  outer: Trail | undefined;
}

export interface Problem {
  id: string;
  message: string;
  hint?: string | undefined;
  range: Range;
  trail?: Trail | undefined;
}

/** Collects the diagnostics of one pass. A problem that a loop or a ref finds repeatedly is recorded once. */
export class Problems {
  readonly #found = new Map<string, Diagnostic>();

  error(problem: Problem): void {
    this.#add('error', problem);
  }

  warn(problem: Problem): void {
    this.#add('warning', problem);
  }

  /** Records a thrown error. `range` is used if the error has no range of its own. */
  caught(error: unknown, range: Range, trail?: Trail): void {
    if (error instanceof DiagnosticsError) {
      this.include(error.diagnostics);
    } else if (error instanceof AggregateError) {
      for (const each of error.errors) this.caught(each, range, trail);
    } else {
      const known = error instanceof ReportError ? error : undefined;
      const place = known?.range ?? range;
      const key = keyOf(known?.id ?? 'failed', place);
      if (this.#found.has(key)) return;
      for (const diagnostic of toDiagnostics(error, locate(place))) this.#keep(key, diagnostic, trail);
    }
  }

  include(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.#found.set(JSON.stringify(diagnostic), diagnostic);
  }

  /** All diagnostics, in source order. */
  get all(): Diagnostic[] {
    return [...this.#found.values()].sort(
      ({ location: a }, { location: b }) =>
        compareText(a?.file ?? '', b?.file ?? '') ||
        (a?.line ?? 0) - (b?.line ?? 0) ||
        (a?.column ?? 0) - (b?.column ?? 0),
    );
  }

  get failed(): boolean {
    return hasErrors([...this.#found.values()]);
  }

  /** Ends a pass: throws everything found if there is an error, else returns the warnings. */
  finish(): Diagnostic[] {
    if (this.failed) throw new DiagnosticsError(this.all);
    return this.all;
  }

  #add(severity: Diagnostic['severity'], { id, message, hint, range, trail }: Problem): void {
    const key = `${keyOf(id, range)} ${message}`;
    if (this.#found.has(key)) return;
    this.#keep(key, { id, severity, message, ...(hint && { hint }), location: locate(range) }, trail);
  }

  #keep(key: string, diagnostic: Diagnostic, trail: Trail | undefined): void {
    const steps: string[] = [];
    for (let at = trail; at; at = at.outer) steps.push(`${at.step} at ${placeOf(at.range)}`);
    this.#found.set(key, steps.length > 0 ? { ...diagnostic, trail: steps } : diagnostic);
  }
}

function keyOf(id: string, { file, start }: Range): string {
  return `${id} ${file.path} ${start}`;
}

/** Like `Promise.all`, but waits for all and throws every failure, so that one pass reports them all. */
export async function allOrEveryFailure<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  if (tasks.length < 2) return tasks[0] ? [await tasks[0]] : [];
  const results: T[] = [];
  const failures: unknown[] = [];
  for (const outcome of await Promise.allSettled(tasks)) {
    if (outcome.status === 'fulfilled') results.push(outcome.value);
    else failures.push(outcome.reason);
  }
  if (failures.length > 0) throw new AggregateError(failures);
  return results;
}
