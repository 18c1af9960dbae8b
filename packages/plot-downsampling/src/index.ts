export { downsample, type DownsampleOptions } from './downsample.js';
export { downsampleArrays } from './downsample-arrays.js';
