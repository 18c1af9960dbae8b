import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import { isDate } from '../typing/time-texts.js';

type Members = readonly (readonly [key: string, value: unknown])[];

/** What an object looks like, and the options that would read it so. */
interface Likeness {
  readonly what: string;
  /** The member that holds the rows, unless the object itself does. */
  readonly key?: string;
  readonly orient?: string;
}

const MAX_VISITED = 1000;
const BY_LABEL = '"columns" if its members are columns, or "index" if they are rows';

/** A warning for a file of one object, which is read as one row, if a table seems to be in it. The shallowest one is named. */
export function adviceOnLoneRow(row: Members): string | undefined {
  const queue = [{ path: [] as string[], members: (): Members => row }];
  for (const { path, members } of queue) {
    const all = members();
    const likeness = likenessOf(all, path.length === 0);
    if (likeness !== undefined) return adviceFor(likeness, path);
    for (const [key, value] of all) {
      if (queue.length === MAX_VISITED) break;
      if (isObject(value)) queue.push({ path: [...path, key], members: () => Object.entries(value) });
    }
  }
  const likeness = likenessOfOneColumn(row);
  return likeness && adviceFor(likeness, []);
}

function likenessOf(members: Members, isTop: boolean): Likeness | undefined {
  const lists = members.filter((member): member is [string, unknown[]] => Array.isArray(member[1]));
  const longest = (isRow: (item: unknown) => boolean): string | undefined =>
    lists.filter(([, list]) => isRow(list[0])).sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
  const has = (key: string): boolean => lists.some(([name]) => name === key);
  const isNamed = has('columns') || (has('index') && members.some(([key]) => key === 'name'));
  const data = lists.find(([key]) => key === 'data')?.[1];
  if (isNamed && data !== undefined && !isObject(data[0])) return { what: 'names beside data', orient: '"split"' };
  const objectsKey = longest(isObject);
  if (objectsKey !== undefined) return { what: 'a list of objects', key: objectsKey };
  const isAllLists = lists.length === members.length;
  const lengths = lists.map(([, list]) => list.length).filter((length) => length > 1 || isAllLists);
  if (new Set(lengths).size < lengths.length) return { what: 'arrays of equal length', orient: '"columns"' };
  const arraysKey = longest(Array.isArray);
  if (arraysKey !== undefined) return { what: 'a list of arrays', key: arraysKey };
  if (isTop && isAllLists && lists.length > 1) return { what: 'nothing but arrays', orient: '"columns"' };
  return areAlikeObjects(members) ? { what: 'objects with like keys', orient: BY_LABEL } : undefined;
}

/** Whether there are several members, all objects or null, of which two have a key in common or all are empty. */
function areAlikeObjects(members: Members): boolean {
  const objects = members.map(([, value]) => value).filter((value) => value !== null);
  if (objects.length < 2 || !objects.every(isObject)) return false;
  const seen = new Set<string>();
  for (const object of objects) {
    for (const key of Object.keys(object)) {
      if (seen.has(key)) return true;
      seen.add(key);
    }
  }
  return seen.size === 0;
}

function likenessOfOneColumn(members: Members): Likeness | undefined {
  if (members.length > 1 && members.every(([key]) => /^-?\d+$/.test(key) || isDate(key))) {
    return { what: 'keys that look like labels of rows', orient: '"index"' };
  }
  const value = members.length === 1 ? members[0][1] : null;
  if (typeof value !== 'object' || value === null || Object.keys(value).length === 0) return undefined;
  return Array.isArray(value) ? { what: 'one array', orient: '"columns"' } : { what: 'one object', orient: BY_LABEL };
}

function adviceFor({ what, key, orient }: Likeness, above: readonly string[]): string {
  const path = key === undefined ? above : [...above, key];
  const where = path.length === 0 ? '' : ` under ${describeValue(path.join('.'))}`;
  const remark = `The file is read as one row, with ${what}${where}.`;
  const that = path.length > 1 ? 'that path' : 'that key';
  if (orient === undefined) return `${remark} ${settleWith('rowsKey', `${that} to read its items as the rows`)}`;
  if (path.length === 0) return `${remark} ${settleWith('orient', `${orient}, to read it as a table`)}`;
  return `${remark} ${settleWith('rowsKey', `${that} and orient (--orient) to ${orient}, to read a table there`)}`;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
