import { sumAndMeanTickframe } from '../contenders/sum-and-mean.js';
import { within, type Workload } from '../harness/workload.js';

export default {
  summary: 'a tick of 1,000 rows at ten million rows, beside one million; sum and avg by Sym',
  contenders: {
    'appends-1M': () => sumAndMeanTickframe({ kind: 'appends', size: 1000 }, 500, 1e6),
    'appends-10M': () => sumAndMeanTickframe({ kind: 'appends', size: 1000 }, 500, 1e7),
    'upserts-1M': () => sumAndMeanTickframe({ kind: 'upserts', size: 1000 }, 0, 1e6),
    'upserts-10M': () => sumAndMeanTickframe({ kind: 'upserts', size: 1000 }, 0, 1e7),
  },
  goals: [within(2, 'appends-1M', 'appends-10M'), within(4, 'upserts-1M', 'upserts-10M')],
} satisfies Workload;
