import { table } from '@tickframe/table';
import { checkLive, EditGenerator, Random, sameValue } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';

export const columns = { RightId: 'Id', RightY: 'Y' };

export const matches = (left, rights, on) =>
  rights.filter((right) => on.every((name) => sameValue(left[name], right[name])));

export const joined = (left, right) => ({ ...left, RightId: right?.Id ?? null, RightY: right?.Y ?? null });

/** Checks a join with both sides live, with either one static, and with one table on both sides. */
export function checkEveryWay(keys, query, expected) {
  const source = { schema: { ...keys, Y: 'string', Unused: 'int8' } };
  checkLive({ sources: [source, source], query, expected, seeds: [1, 2], cycles: 20, scale: 5 });
  const edits = new EditGenerator(source, new Random(9), new UpdateGraph({ manual: true }));
  edits.append(15);
  const fixed = table(edits.rows, { schema: { Id: 'int32', ...source.schema } });
  const one = { sources: [source], seeds: [3], cycles: 15, scale: 5, modes: ['appended', 'shifted'] };
  checkLive({ ...one, query: (t) => query(t, fixed), expected: (rows) => expected(rows, edits.rows) });
  checkLive({ ...one, query: (t) => query(fixed, t), expected: (rows) => expected(edits.rows, rows) });
  checkLive({ ...one, query: (t) => query(t, t), expected: (rows) => expected(rows, rows) });
}
