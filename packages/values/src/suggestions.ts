import { describeValue, TickframeError } from './errors.js';

const MAX_LISTED = 12;
/** A list this little longer is given whole, since the choice that is wanted may be its last. */
const SLACK = 2;

/** The error for a column that is not among `known`, with the likeliest meaning. */
export function unknownColumn(name: unknown, known: Iterable<string>): TickframeError {
  return new TickframeError('UNKNOWN_COLUMN', `Unknown column ${describeValue(name)}. ${suggest(String(name), known)}`);
}

/** A sentence that offers the nearest of `choices`, or lists them when none is near. */
export function suggest(name: string, choices: Iterable<string>): string {
  const all = [...choices];
  let nearest: string | undefined;
  let least = Math.max(1, Math.min(4, Math.floor(name.length / 2))) + 1;
  for (const choice of all) {
    if (Math.abs(choice.length - name.length) >= least) continue;
    const distance = editDistance(name.slice(0, 100).toLowerCase(), choice.slice(0, 100).toLowerCase());
    if (distance < least) [nearest, least] = [choice, distance];
  }
  if (nearest !== undefined) return `Did you mean ${describeValue(nearest)}?`;
  if (all.length === 0) return 'There are none.';
  const listed = all.length > MAX_LISTED + SLACK ? all.slice(0, MAX_LISTED) : all;
  const more = listed.length < all.length ? ` and ${all.length - listed.length} more` : '';
  return `Choose from ${listed.map(describeValue).join(', ')}${more}.`;
}

/** Two neighbours swapped count as one slip. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? twoAbove[j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j]), swapped));
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length];
}
