import { type ColumnType, isColumnType } from '@tickframe/values';

// Two types would not come back from a file's own schema: a `timestampNs` column of whole milliseconds, and decimals
// that had to be written as text. The file's metadata names them.

export const HINTS_KEY = 'tickframe';

export function formatHints(types: [name: string, type: ColumnType][]): string {
  return JSON.stringify({ version: 1, types });
}

/** Hints of another version or form are passed over: the values are whole without them. */
export function parseHints(text: string | undefined): Map<string, ColumnType> {
  try {
    const { version, types } = JSON.parse(text ?? '{}') as { version?: number; types: [string, ColumnType][] };
    return new Map(version === 1 ? types.filter(([, type]) => isColumnType(type)) : []);
  } catch {
    return new Map();
  }
}
