import { groupingWorkload } from '../contenders/grouping.js';

export default groupingWorkload(['Sym']);
