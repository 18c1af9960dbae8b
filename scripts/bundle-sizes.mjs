// What small programs cost in a browser: bundled from the built packages by Vite, minified and gzipped.
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const from = (name) => `from ${JSON.stringify(resolve('packages', name, 'dist/index.js'))};`;
const PLAIN = `import { agg, aggBy } ${from('aggregation')} import { table } ${from('table')}
  import { sort, where } ${from('table-ops')}`;
const PROGRAMS = {
  RowSet: `import { RowSet } ${from('rowset')} console.log(RowSet);`,
  'table, where, sort and aggBy': `${PLAIN} console.log(table, where, sort, aggBy);`,
  'the same with agg.sum and agg.avg': `${PLAIN} console.log(table, where, sort, aggBy, agg.sum, agg.avg);`,
  'tickframe, with every verb and spec': `import { agg, inputTable, op } ${from('tickframe')} console.log(agg, inputTable, op);`,
};

for (const [name, code] of Object.entries(PROGRAMS)) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      { name: 'program', resolveId: (id) => (id === name ? id : null), load: (id) => (id === name ? code : null) },
    ],
    build: { write: false, rolldownOptions: { input: name } },
  });
  console.log(`${(gzipSync(output[0].code, { level: 9 }).length / 1000).toFixed(1).padStart(6)} kB  ${name}`);
}
