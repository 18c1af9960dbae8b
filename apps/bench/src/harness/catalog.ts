import { readdirSync } from 'node:fs';
import type { Suite } from '../suites/suite.js';
import type { Workload } from './workload.js';

const FOLDER = new URL('../workloads/', import.meta.url);

export function workloadNames(): string[] {
  return readdirSync(FOLDER).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));
}

export async function loadWorkload(name: string): Promise<Workload | Suite> {
  return ((await import(new URL(`${name}.js`, FOLDER).href)) as { default: Workload | Suite }).default;
}
