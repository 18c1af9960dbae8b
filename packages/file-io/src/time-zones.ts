/** By hours east of Greenwich. */
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  '-10:00': 'HST',
  '-09:00': 'AKST',
  '-08:00': 'PST AKDT',
  '-07:00': 'MST PDT',
  '-06:00': 'CST MDT',
  '-05:00': 'EST CDT',
  '-04:00': 'AST EDT',
  '-03:30': 'NST',
  '-03:00': 'ADT BRT ART',
  '-02:30': 'NDT',
  '+00:00': 'WET',
  '+01:00': 'CET MEZ BST WEST WAT',
  '+02:00': 'CEST MESZ EET SAST CAT',
  '+03:00': 'EEST MSK EAT IDT TRT',
  '+05:00': 'PKT',
  '+05:30': 'IST',
  '+07:00': 'ICT WIB',
  '+08:00': 'HKT SGT AWST MYT PHT',
  '+09:00': 'JST KST',
  '+09:30': 'ACST',
  '+10:00': 'AEST',
  '+10:30': 'ACDT',
  '+11:00': 'AEDT',
  '+12:00': 'NZST',
  '+13:00': 'NZDT',
};
/** These follow summer time. */
const REGIONS: Readonly<Record<string, string | undefined>> = {
  ET: 'America/New_York',
  CT: 'America/Chicago',
  MT: 'America/Denver',
  PT: 'America/Los_Angeles',
};
const DAY_MILLIS = 86_400_000;
const MAX_KNOWN_ZONES = 1000;

const formats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat | null>();
let offsets: Map<string, string> | undefined;

/**
 * The offset, such as `-05:00`, of a zone whose clocks show `local`, an ISO time. Undefined for an unknown zone. An hour that
 * the clocks repeat or skip has the offset from before the change.
 */
export function offsetOfZone(zone: string, local: string): string | undefined {
  offsets ??= new Map(
    Object.entries(ABBREVIATIONS).flatMap(([offset, names]) => names.split(' ').map((name) => [name, offset])),
  );
  const region = REGIONS[zone] ?? (zone.includes('/') ? zone : undefined);
  if (region === undefined) return offsets.get(zone);
  const format = formatFor(region);
  const millis = Date.parse(`${local.slice(0, 16)}Z`);
  if (format === null || Number.isNaN(millis)) return undefined;
  const offsetAt = (time: number): string => /[+-]\d\d:\d\d/.exec(format.format(time))?.[0] ?? '+00:00';
  const holds = (offset: string): boolean => offsetAt(Date.parse(local.slice(0, 16) + offset)) === offset;
  const before = offsetAt(millis - DAY_MILLIS);
  if (holds(before)) return before;
  const after = offsetAt(millis + DAY_MILLIS);
  return holds(after) ? after : before;
}

function formatFor(timeZone: string): Intl.DateTimeFormat | null {
  if (formats.size > MAX_KNOWN_ZONES) formats.clear();
  if (!formats.has(timeZone)) {
    try {
      formats.set(timeZone, new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
    } catch {
      formats.set(timeZone, null);
    }
  }
  return formats.get(timeZone)!;
}
