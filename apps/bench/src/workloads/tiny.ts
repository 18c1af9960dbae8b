import { sumAndMeanContenders } from '../contenders/sum-and-mean.js';
import { within, type Workload } from '../harness/workload.js';

export default {
  summary: '10 upserts; sum and avg by Sym',
  contenders: sumAndMeanContenders({ kind: 'upserts', size: 10 }, 0),
  goals: [within(5, 'loop')],
} satisfies Workload;
