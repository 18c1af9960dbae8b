import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('a short soak passes, and leaves nothing held', () => {
  const args = ['--expose-gc', 'apps/soak/dist/main.js', '--minutes', '0.1'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('closing left nothing held');
});
