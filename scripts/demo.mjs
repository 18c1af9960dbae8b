// Replays the FAA's wildlife strike reports, from vega-datasets, through a live query.
import { spawnSync } from 'node:child_process';

const query = [
  ['query', 'node_modules/vega-datasets/data/birdstrikes.csv'],
  ['--where', '`Speed IAS in knots` >= 100'],
  ['--by', 'Origin State'],
  ['--agg', 'Strikes=count()'],
  ['--agg', 'Knots=avg(`Speed IAS in knots`)'],
  ['--agg', 'Cost=sum(`Cost Total $`)'],
  ['--sort', 'Strikes:desc'],
  ['--head', '10'],
  ['--replay', '50'],
].flat();

console.log(
  'Wildlife strikes at 100 knots or more, by state. Data: FAA Wildlife Strike Database, via vega-datasets.\n',
);
process.exit(spawnSync(process.execPath, ['apps/cli/dist/cli.js', ...query], { stdio: 'inherit' }).status ?? 1);
