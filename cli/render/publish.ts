import { toDiagnostics } from '../../shared/core/diagnostic.ts';
import type { ValueMap } from '../../shared/core/value.ts';
import type { OutputFile } from '../../shared/language/host.ts';
import type { Copy, RenderedCopy } from '../../shared/language/report.ts';
import { localOutlets } from '../../shared/pipeline/local/outlets.ts';
import { publishCopies } from '../../shared/pipeline/local/publishing.ts';
import { printDocuments } from '../printout.ts';
import type { RenderSession } from './session.ts';

/** Runs the publish blocks. What `publish stdout` prints is collected, and written at the end. */
export async function publish(batches: AsyncIterable<RenderedCopy[]>, session: RenderSession): Promise<void> {
  const { workspace, terminal, flags, run, strict, warn } = session;
  const printed: OutputFile[] = [];
  // With `--publish <publisher>` the report does not reach its real readers, so `remember` values are not saved.
  const memory = flags.publish === 'true' ? session.memory : undefined;
  /** A copy that prints is not delivered until the output is written, so its values wait here. */
  const waiting: [Copy, ValueMap][] = [];
  const remember = async (copy: Copy, values: ValueMap): Promise<void> => {
    if (printed.length > 0) waiting.push([copy, values]);
    else await memory?.remember(copy, values);
  };
  const writePrinted = async (): Promise<void> => {
    await printDocuments(printed, flags.outFile);
    for (const [copy, values] of waiting) await memory?.remember(copy, values);
  };
  try {
    const outlets = localOutlets(workspace.workingDir, (file) => printed.push(file));
    const checkWarnings = (): void => terminal.stopIfFailed();
    await publishCopies(batches, { workspace, run, outlets, remember, strict, warn, checkWarnings });
  } finally {
    // Throwing here would hide the failures of the other deliveries.
    if (printed.length > 0) await writePrinted().catch((error) => terminal.report(toDiagnostics(error)));
  }
}
