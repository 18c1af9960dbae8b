export { Referent } from './referent.js';
export { Scope, scope } from './scope.js';
