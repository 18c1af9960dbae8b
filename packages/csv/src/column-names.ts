// What a column's name says of its cells. A name only decides between readings that the cells leave open.

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})s?(?: |$)`);

const SYMBOL = /* @__PURE__ */ anyOf('sym|symbol|ticker|instrument|underlying');
const CODE = /* @__PURE__ */ anyOf(
  'id|code|sku|cusip|isin|sedol|ref|reference|key|hash|serial|part|lot|batch|account|barcode|ean|upc|zip|phone|version|ip',
);
const CATEGORY = /* @__PURE__ */ anyOf(
  'type|class|grade|category|kind|group|side|sex|gender|letter|unit|exchange|stock|security',
);
const FLAG = /* @__PURE__ */ anyOf(
  'is|in|has|can|was|flag|bool|boolean|ok|active|valid|done|paid|open|\\w{3,}(?:ed|able)',
);
const TIME = /* @__PURE__ */ anyOf(
  'date|day|datetime|timestamp|time|ts|dt|t|epoch|unix|unixtime|at|created|updated|modified|when|datum',
);
const LABEL = /* @__PURE__ */ anyOf(
  'name|label|title|item|product|country|region|state|city|entity|company|description|sample|series|metric|year|month|date|time',
);

/** `tradeDate` and `TRADE_DATE` both give `trade date`. */
function wordsOf(name: string): string {
  return name
    .slice(0, 100)
    .replace(/(?<=[a-z])[A-Z]/g, ' $&')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

export const namesFlags = (name: string): boolean => name.endsWith('?') || FLAG.test(wordsOf(name));
export const namesSymbols = (name: string): boolean => SYMBOL.test(lastWord(name)) && !namesFlags(name);
export const namesCodes = (name: string): boolean => CODE.test(lastWord(name)) || namesSymbols(name);
export const namesCategories = (name: string): boolean => CATEGORY.test(lastWord(name));
export const namesTimes = (name: string): boolean => TIME.test(wordsOf(name));

/** Whether this is a usual name for a column that says what each row is about. */
export function namesLabels(name: string): boolean {
  return !/\d/.test(name) && (LABEL.test(lastWord(name)) || namesCodes(name) || namesCategories(name));
}

/** The last word says what a column holds: `Account balance` holds no accounts. */
function lastWord(name: string): string {
  return /\S*$/.exec(wordsOf(name).replace(/ (?:no|nr|num|number)$/, ''))![0];
}
