import { Time } from '../core/time.ts';
import { isDict, type Operand } from './runtime/operand.ts';
import type { TemplateRuntime } from './runtime/template-runtime.ts';
import { printTime } from './time/format.ts';

export const NO_VALUE = '<no value>';

/** A value as `{{ . }}` prints it. */
export function printOperand(value: Operand, runtime: TemplateRuntime): string {
  return value === null ? NO_VALUE : toText(value, runtime);
}

/** Go's `%v`, which differs from printing only in that null is `<nil>`. */
export function toText(value: Operand, runtime: TemplateRuntime): string {
  return typeof value === 'object' ? printNested(value, runtime, printScalar) : printScalar(value);
}

export function printScalar(value: Operand): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return printNumber(value);
  if (value instanceof Time) return printTime(value);
  return value === null ? '<nil>' : value.toString();
}

/** Prints lists and maps in Go's notation. `printLeaf` prints the other values in them. */
export function printNested(
  value: Operand,
  runtime: TemplateRuntime,
  printLeaf: (leaf: Operand) => string,
  depth = 0,
): string {
  runtime.visit(depth);
  const inner = (item: Operand): string => printNested(item, runtime, printLeaf, depth + 1);
  if (Array.isArray(value)) return `[${runtime.join(value, ' ', inner)}]`;
  if (!isDict(value)) return printLeaf(value);
  return `map[${runtime.join(runtime.entries(value), ' ', ([key, item]) => `${printLeaf(key)}:${inner(item)}`)}]`;
}

export function printNumber(number: number): string {
  if (Number.isNaN(number)) return 'NaN';
  if (!Number.isFinite(number)) return number > 0 ? '+Inf' : '-Inf';
  const magnitude = Math.abs(number);
  if (magnitude === 0 || (magnitude >= 1e-4 && magnitude < 1e21)) return String(number);
  return padExponent(number.toExponential());
}

/** Go writes two exponent digits or more. */
export function padExponent(digits: string): string {
  return digits.replace(/(?<=e[+-])\d$/, '0$&');
}
