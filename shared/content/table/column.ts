import { ReportError } from '../../core/errors.ts';
import { describeValue, formatterFor, readDecimal } from '../../core/formatters.ts';
import { type Markup, mapText, onOneLine, trimMarkup } from '../../core/markup.ts';
import { didYouMean } from '../../core/suggestion.ts';
import type { Value } from '../../core/value.ts';
import { type FormattedValue, isNumberFormat, type Locale, type ValueFormat } from '../../core/value-format.ts';
import { type CellDraft, markupCell, textCell } from '../../document/draft.ts';
import { trendText } from '../../document/kpi.ts';
import { allowedAddress } from '../../document/markdown/addresses.ts';
import { type Column, type RichCell, TONES, type Tone } from '../../document/table.ts';
import { NO_VALUE } from '../../gotemplate/print.ts';
import { inItem } from '../each-item.ts';
import { asWords, type FieldReader, fieldReader } from '../fields.ts';
import { valueFormatOf } from '../format-arguments.ts';
import { changeStyle, readTrend } from '../numbers.ts';
import type { ColumnArguments } from './column-arguments.ts';
import { checkSummand, type Totalling, totalOf } from './totals.ts';

/** One column of a table, ready to make its cells. */
export interface ColumnPlan {
  column: Omit<Column, 'header'> & { header: CellDraft };
  /** @param dot The dot of the column's templates. */
  cell(row: Value, dot: Value): CellDraft;
  /** Absent for a column without a total. */
  total?(rows: readonly Value[]): RichCell;
}

interface TableContext {
  rows: readonly Value[];
  headerDot: Value;
  locale: Locale;
  warn(message: string): void;
}

const TONE_MARKS: Partial<Record<Tone, string>> = { good: '✓', bad: '✗', warning: '!' };

export function planColumn(args: ColumnArguments, { rows, headerDot, locale, warn }: TableContext): ColumnPlan {
  const { field, value, tone, link, good, total: aggregate } = args;
  const read = field === undefined ? undefined : fieldReader(rows, field, 'table', 'columns');
  const format =
    read && args.format !== 'sparkline' ? formatOf({ ...args, format: args.format }, rows, read) : undefined;
  const totalling: Totalling | undefined = aggregate && format && { aggregate, format, locale };
  const write = format ? formatterFor(format, locale) : sparklineCell;
  const signed = <T extends FormattedValue>(cell: T): T & RichCell =>
    good && cell.number !== undefined ? { ...cell, ...changeStyle(cell, good) } : cell;

  const typedCell = (row: Value): RichCell => {
    try {
      const raw = read?.(row) ?? null;
      if (totalling) checkSummand(raw, totalling);
      return signed(write(raw));
    } catch (error) {
      throw error instanceof ReportError
        ? inItem(
            new ReportError(error.message, { ...error, id: error.id ?? 'failed', argument: 'columns' }),
            `the field "${field}"`,
          )
        : error;
    }
  };
  const isNumeric = format !== undefined && isNumberFormat(format.name);
  const align = args.align ?? (isNumeric ? 'end' : undefined);
  const width = shareOf(args.width, warn);
  const bar =
    args.bar && read ? rows.reduce<number>((max, row) => Math.max(max, Math.abs(Number(read(row))) || 0), 0) : 0;
  return {
    column: {
      header: args.header ? lineCell(args.header(headerDot)) : textCell(asWords(field ?? '')),
      ...(align && { align }),
      // If a template makes the text, the field's format applies only when the field is a number or a time.
      ...(format && (!value || format.name !== 'text') && { format }),
      ...(aggregate && { total: aggregate }),
      ...(width && { width }),
      ...(bar > 0 && { bar }),
    },
    cell(row, dot) {
      const typed = read && typedCell(row);
      let cell: CellDraft;
      if (!value) cell = typed && format?.name !== 'text' ? typed : textCell(onOneLine(typed?.text ?? ''));
      else cell = typed && format?.name !== 'text' ? withValue(lineCell(value(dot)), typed) : lineCell(value(dot));
      if (!tone && !link) return cell;
      return {
        ...(typeof cell === 'string' ? { text: cell } : cell),
        ...(tone && toneStyle(tone(dot).trim(), typed)),
        ...(link && linkOf(link(dot).trim(), warn)),
      };
    },
    ...(totalling &&
      read && {
        total: (own: readonly Value[]) =>
          aggregate === 'count' ? totalOf(own.map(read), totalling) : signed(totalOf(own.map(read), totalling)),
      }),
  };
}

/**
 * Chooses a column's format. Without an explicit one, a column that is used as numbers or holds only numbers shows all
 * its digits, and any other is text. All numbers in a column get the same decimals, so that they line up.
 */
function formatOf(
  args: Parameters<typeof valueFormatOf>[0] & Pick<ColumnArguments, 'good' | 'bar' | 'total'>,
  rows: readonly Value[],
  read: FieldReader,
): ValueFormat {
  const given = valueFormatOf(args);
  const signed = args.good ? { signed: true } : {};
  if (given?.name === 'percent' && given.decimals === undefined) {
    const hasTenths = rows.some((row) => Math.round(Number(read(row)) * 1000) % 10);
    return { ...given, ...(hasTenths && { decimals: 1 }), ...signed };
  }
  if (given) return { ...given, ...signed };
  const isUsedAsNumbers = Boolean(args.good ?? args.bar) || (args.total !== undefined && args.total !== 'count');
  const values = rows.map(read).filter((value) => value !== null && value !== '');
  if (!isUsedAsNumbers && (values.length === 0 || values.some((value) => typeof value !== 'number')))
    return { name: 'text' };
  const decimals = values.reduce<number>((max, value) => Math.max(max, decimalsOf(value)), 0);
  // A whole number that is not added up may be a year or an id, so it gets no thousands separators.
  if (decimals === 0 && !isUsedAsNumbers) return { name: 'integer', ungrouped: true };
  return { name: 'number', ...((decimals > 0 || args.total !== 'average') && { decimals }), ...signed };
}

/** Counts up to six decimals, since more are usually rounding noise. A tiny number keeps three significant digits. */
function decimalsOf(value: Value): number {
  const number = Number(readDecimal(value) ?? 0);
  if (Number.isInteger(number)) return 0;
  const max = Math.min(Math.max(6, 2 - Math.floor(Math.log10(Math.abs(number)))), 20);
  return number.toFixed(max).replace(/0+$/, '').split('.')[1]?.length ?? 0;
}

function lineCell(printed: Markup): CellDraft {
  return markupCell(mapText(trimMarkup(printed), onOneLine));
}

/** Combines the template's text, which is shown, with the field's value, which is used for totals and workbooks. */
function withValue(shown: CellDraft, { text: _text, ...typed }: RichCell): CellDraft {
  return { ...(typeof shown === 'string' ? { text: shown } : shown), ...typed };
}

function sparklineCell(value: Value): RichCell {
  if (value === null || value === '') return { text: '' };
  if (!Array.isArray(value))
    throw new ReportError(`The format "sparkline" needs a list of numbers, but this is ${describeValue(value)}`, {
      id: 'wrong-format',
    });
  const trend = readTrend(value, 'The format "sparkline"');
  return trend ? { text: trendText(trend), trend } : { text: '' };
}

/** A cell with a tone gets a mark, unless it already has an arrow. */
function toneStyle(written: string, typed: RichCell | undefined): Partial<RichCell> {
  if (written === '') return {};
  const tone = TONES.find((known) => known === written);
  if (!tone)
    throw invalidColumn(
      `"tone" must give one of ${TONES.join(', ')} or nothing, not "${written}"`,
      didYouMean(written, TONES),
    );
  const mark = typed?.mark ?? TONE_MARKS[tone];
  return { tone, ...(mark && { mark }) };
}

function linkOf(written: string, warn: (message: string) => void): Partial<RichCell> {
  // The template has already warned of a missing value, and such a link would lead nowhere.
  if (written === '' || written.includes(NO_VALUE)) return {};
  const link = allowedAddress(written, 'link');
  if (link === undefined)
    warn('A "link" of the table is left out, since only http, https and mailto addresses are allowed');
  return link === undefined ? {} : { link };
}

function shareOf(width: Value | undefined, warn: (message: string) => void): number | undefined {
  if (width === undefined) return undefined;
  const share = Number(typeof width === 'string' ? /^\s*(\d+(?:\.\d+)?)\s*%\s*$/.exec(width)?.[1] : undefined);
  if (share > 0 && share <= 100) return share;
  warn(`The column width ${describeValue(width)} is ignored, since it is not a percentage such as "30%"`);
  return undefined;
}

function invalidColumn(message: string, hint?: string): ReportError {
  return new ReportError(message, { id: 'invalid-argument', argument: 'columns', hint });
}
