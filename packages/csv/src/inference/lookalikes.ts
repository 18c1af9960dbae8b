// Codes that would pass for numbers or booleans. The whole column and its name decide, since one cell cannot.
import { namesCodes, namesSymbols } from '../column-names.js';
import { booleans } from './booleans.js';
import { isMissing, type Kind } from './kind.js';
import { numbers } from './numbers.js';

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const ADDRESS = /* @__PURE__ */ new RegExp(`^(?:${OCTET}\\.){3}${OCTET}$`);
/** An exponent with no point and no sign, as programs never write one. */
const BARE_EXPONENT = /^\d+e\d+$/i;

/** Whether cells that all read as `kind` are text after all. */
export function areCodes(kind: Kind, texts: readonly string[], name: string): boolean {
  if (kind === booleans) return texts.every((text) => text.length === 1 || isMissing(text)) && namesSymbols(name);
  if (kind !== numbers) return false;
  if (texts.every((text) => ADDRESS.test(text) || text === '0' || isMissing(text)))
    return texts.some((text) => text.length > 6);
  const exponent = bareExponent(texts);
  if (exponent === undefined) return false;
  // A number would be written 1.2E4, or 12e3 at the most.
  return namesCodes(name) || texts.some((text) => /^\d{4,}e/i.test(text));
}

/** A cell such as `12E3`, in a column that has nothing else but digits. */
export function bareExponent(texts: readonly string[]): string | undefined {
  if (!texts.every((text) => /^\d+(?:e\d+)?$/i.test(text) || isMissing(text))) return undefined;
  return texts.find((text) => BARE_EXPONENT.test(text));
}
