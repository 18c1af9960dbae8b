import { expect, test } from 'vitest';
import { readManifest, workspaces } from '../workspaces.mjs';

const root = readManifest('.');
const manifests = new Map(workspaces.map(({ manifest }) => [manifest.name, manifest]));

const thirdPartyOf = (name) =>
  Object.entries(manifests.get(name).dependencies ?? {}).flatMap(([dependency, range]) =>
    manifests.has(dependency) ? thirdPartyOf(dependency) : [[dependency, range]],
  );

test('the root declares the libraries that its bundle needs', () => {
  expect(root.dependencies).toEqual(Object.fromEntries(thirdPartyOf('@tickframe/cli')));
});

// With a higher version the root would win every `workspace:*` request for its name.
test('the root has the version of the package whose name it shares', () => {
  expect(root.version).toBe(manifests.get('tickframe').version);
});
