import { isMissing, type Kind } from './kind.js';

const TRUE = /^(?:true|yes|t|y|on|1)$/i;
const FALSE = /^(?:false|no|f|n|off|0)$/i;

export const booleans: Kind<number> = {
  plural: 'booleans',
  holds: (type) => type === 'bool',
  parse: (text) => (TRUE.test(text) ? 1 : FALSE.test(text) ? 0 : undefined),
  encode: (value) => value,
  typeOf(_, texts) {
    const words = new Set(texts.filter((text) => !isMissing(text)).map((text) => text.toLowerCase()));
    // `F` or `NO` alone may well be a sex or a country.
    return /^(?:false|true|yes|false true|no yes|f t|n y)$/.test([...words].sort().join(' ')) ? 'bool' : undefined;
  },
};
