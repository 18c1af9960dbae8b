import { downsample, inputTable, UpdateGraph } from 'tickframe';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { seededRandom } from '../trades.js';

function series(rows: number): Trial {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ X: 'float64', Y: 'float64' }, { graph });
  const random = seededRandom(1);
  let [x, y] = [0, 0];
  const walk = (length: number) => ({
    X: new Float64Array(length).map(() => x++),
    Y: new Float64Array(length).map(() => (y += random() - 0.5)),
  });
  source.add(walk(rows));
  graph.tick();
  const plot = downsample(source, { x: 'X', y: ['Y'], width: 1000 });
  let batch = walk(0);
  return {
    prepare: () => (batch = walk(1000)),
    run() {
      source.add(batch);
      graph.tick();
      return plot.toRows({ start: -50 });
    },
    notes: () => ({ 'rows kept': plot.size }),
  };
}

export default {
  summary: '1,000 appends to a series that is downsampled to 1,000 pixels',
  contenders: { '1M': () => series(1e6), '10M': () => series(1e7) },
  goals: [within(3, '1M', '10M')],
} satisfies Workload;
