// Applies the pending changesets. The root, which a git install gives, takes the same version as `tickframe`.
import { readManifest } from '../workspaces.mjs';
import { run } from './run.mjs';

run('.', 'node_modules/.bin/changeset', 'version');
const { version } = readManifest('packages/tickframe');
run('.', 'npm', 'pkg', 'set', `version=${version}`);
console.log(`Every package is now ${version}.`);
