import { expect, test } from 'vitest';
import { dotPanel } from '../src/suites/chart.js';
import { middleOutcome } from '../src/suites/outcome.js';
import { ratioText, suiteReport } from '../src/suites/report.js';
import { cellsOf } from '../src/suites/suite.js';

const SUITE = {
  groups: [
    { section: 'Key', name: 'ints', questions: ['sum', 'join'] },
    { section: 'Key', name: 'texts', questions: ['sum', 'join'] },
    { section: 'Reading', name: 'read', questions: ['file'], ownGoal: 0.6 },
  ],
  goals: { mean: 1, each: 0.4 },
};
const FAULT = { fault: 'DISAGREES: 1 rows against 2' };
const timing = (ratio) => ({ tickframe: 100, duckdb: 100 * ratio });
const measured = (ratios, pattern = '') =>
  cellsOf(SUITE, pattern).map((cell, i) => ({ ...cell, outcome: ratios[i] === FAULT ? FAULT : timing(ratios[i]) }));

test('a report has tables, then figures that leave out a cell with its own goal', () => {
  expect(suiteReport(measured([8, 0.25, 1, 8, 0.5]), SUITE.goals, false)).toBe(
    `| Key   | sum  | join |
| ----- | ---- | ---- |
| ints  | 8.00 | 0.25 |
| texts | 1.00 | 8.00 |

| Reading | Tickframe ms | DuckDB ms | Ratio |
| ------- | ------------ | --------- | ----- |
| file    | 100          | 50        | 0.50  |

- Geometric mean of 4: 2.00 (goal: at least 1) met
- Range: 0.25 to 8.00
- At 1 or more: 3
- Weakest: ints/join 0.25, texts/sum 1.00, ints/sum 8.00, texts/join 8.00
- Under 0.4: 1 (goal: none) MISSED
- read/file, by itself: 0.50 (goal: at least 0.6) MISSED`,
  );
});

test('a wrong answer misses both goals, however fast the rest are', () => {
  const report = suiteReport(measured([50, FAULT, 50, 50, 1]), SUITE.goals, false);
  expect(report).toContain('| ints  | 50.0 | FAULT |');
  expect(report).toMatch(/mean of 4: 0\.00 .* MISSED/);
  expect(report).toMatch(/Under 0\.4: 1 .* MISSED/);
  expect(report).toContain('ints/join DISAGREES: 1 rows against 2');
});

test('a run of some cells shows both times, and claims no goal', () => {
  const report = suiteReport(measured([2, 3], '/join'), SUITE.goals, true);
  expect(report).toMatch(/texts\/join +\| 100 +\| 300 +\| 3\.00/);
  expect(report).not.toMatch(/goal|sum/);
});

test('a cell gets its middle round, unless any round was wrong', () => {
  expect(middleOutcome([9, 1, 2].map(timing))).toEqual(timing(2));
  expect(middleOutcome([9, 1].map(timing))).toEqual(timing(1));
  expect(middleOutcome([timing(1), timing(2), FAULT])).toEqual(FAULT);
});

test('a ratio is never rounded up to a goal', () => {
  expect([0.399, 0.999, 0.29, 12.38, 0.004].map(ratioText)).toEqual(['0.39', '0.99', '0.29', '12.3', 'under 0.01']);
});

test('the chart puts dots on a log scale about the line at 1, and a cross for a fault', () => {
  const svg = dotPanel('suite', measured([0.1, 1, 10, FAULT, 1])).elements.join('');
  const [low, tie, high] = [...svg.matchAll(/cx="(\d+)"/g)].map(([, x]) => Number(x));
  expect(high).toBeGreaterThan(tie);
  expect(high - tie).toBe(tie - low);
  expect(svg).toMatch(new RegExp(`M${tie} [^>]*stroke-width="2"`));
  expect(svg).toContain('texts/join: fault');
});
