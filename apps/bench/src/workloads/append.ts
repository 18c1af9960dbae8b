import { sumAndMeanContenders } from '../contenders/sum-and-mean.js';
import { within, type Workload } from '../harness/workload.js';

export default {
  summary: '1,000 appends; filter; sum and avg by Sym',
  contenders: sumAndMeanContenders({ kind: 'appends', size: 1000 }, 500),
  goals: [within(4, 'loop')],
} satisfies Workload;
