export { type CycleParticipant, LogicalClock } from './clock.js';
export { GraphNode } from './graph-node.js';
export { defaultGraph, type GraphStats, type NodeStats, UpdateGraph, type UpdateGraphOptions } from './update-graph.js';
