import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program.ts';

test('a first word that names a command declares that command alone, and any other declares all', () => {
  const namesOf = (firstWord) => createProgram(firstWord).commands.map((command) => command.name());
  const all = namesOf(undefined);
  for (const name of all) expect(namesOf(name)).toEqual([name]);
  for (const word of ['help', '--strict', 'rendr', 'constructor']) expect(namesOf(word)).toEqual(all);
});
