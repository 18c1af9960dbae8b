import { nuid } from '@nats-io/nats-core';
import { invalidArgument } from '@tickframe/table/internal';
import { type Duration, durationToMillis } from '@tickframe/values';
import { mayPass, type Patience, pause, retry } from '../log/retry.js';
import type { ProblemOptions } from '../streams/read-stream.js';
import { type Claim, Claims } from './claims.js';
import { PartitionRun } from './partition-run.js';
import type { Job } from './query.js';
import { lastResult } from './result-message.js';

const BEATS_PER_LEASE = 5;
const LEAST_LEASE_MILLIS = 500;

export interface WorkerOptions extends ProblemOptions {
  /** How long a worker may be silent before its partitions are taken. Give all workers the same. The default is 5s. */
  readonly lease?: Duration;
  /** Gets what stops a partition, or keeps the worker from claiming any. The default logs it. */
  readonly onError?: (error: unknown) => void;
}

export interface QueryWorker {
  /** The partitions that it runs now. */
  readonly partitions: number[];
  /** Hands its partitions to the other workers, which need not wait for the lease. */
  stop(): Promise<void>;
}

export async function startWorker(job: Job, options: WorkerOptions): Promise<QueryWorker> {
  const lease = durationToMillis(options.lease ?? '5s');
  if (lease < LEAST_LEASE_MILLIS) throw invalidArgument('lease', `at least ${LEAST_LEASE_MILLIS}ms`, options.lease);
  return new Worker(job, await Claims.open(job.name, job.results[0]), lease, options);
}

class Worker implements QueryWorker {
  private readonly id = nuid.next();
  private readonly runs = new Map<number, PartitionRun>();
  /** When each worker's latest beat was first seen. Only this process's clock is used, so clocks need not agree. */
  private sightings = new Map<string, { revision: number; time: number }>();
  private readonly stopper = new AbortController();
  private readonly onError: (error: unknown) => void;
  private readonly finished: Promise<void>;

  constructor(
    private readonly job: Job,
    private readonly claims: Claims,
    private readonly lease: number,
    private readonly options: WorkerOptions,
  ) {
    this.onError = options.onError ?? ((error) => console.error(error));
    this.finished = this.run();
  }

  get partitions(): number[] {
    return [...this.runs.keys()].sort((a, b) => a - b);
  }

  stop(): Promise<void> {
    this.stopper.abort();
    return this.finished;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopper;
    const { connection } = this.job.results[0].patience;
    while (!signal.aborted && !connection.isClosed()) {
      try {
        await this.balance();
      } catch (error) {
        // The others may have been unable to beat too, so their silence so far proves nothing.
        this.sightings.clear();
        if (!mayPass(error) && !connection.isClosed()) this.onError(error);
      }
      await pause(this.lease / BEATS_PER_LEASE, signal);
    }
    for (const partition of this.partitions) this.drop(partition);
    // If this fails, the lease runs out instead.
    await this.claims.forget(this.id).catch(() => {});
  }

  /** Moves towards an even share of the partitions, and runs just those that the store says are this worker's. */
  private async balance(): Promise<void> {
    const { id, claims } = this;
    await claims.beat(id);
    // Claims are read before workers, so that the owner of a new one is never taken for absent.
    const all = await Promise.all(this.job.results.map((_, partition) => claims.read(partition)));
    const alive = await this.livingWorkers();
    const rank = alive.indexOf(id);
    if (rank < 0) return;
    const share = Math.floor(all.length / alive.length) + (rank < all.length % alive.length ? 1 : 0);
    let owned = all.filter(({ worker }) => worker === id).length;
    for (const [partition, claim] of all.entries()) {
      const isMine = claim.worker === id;
      const run = this.runs.get(partition);
      if (!isMine || owned > share || run?.epoch !== claim.epoch || run.needsRestart) this.drop(partition);
      if (isMine && owned > share) {
        if (await claims.replace(partition, { ...claim, worker: null })) owned--;
      } else if (isMine) {
        if (!this.runs.has(partition)) await this.take(partition, claim);
      } else if (owned < share && (claim.worker === null || !alive.includes(claim.worker))) {
        if (await this.take(partition, claim)) owned++;
      }
    }
  }

  /** Every run has a new epoch, even on the same worker: the server would take its messages for repeats otherwise. */
  private async take(partition: number, claim: Claim): Promise<boolean> {
    // Results can outlive their claim, and readers would ignore an epoch below theirs.
    const epoch = 1 + (claim.epoch || ((await lastResult(this.job.results[partition]))?.epoch ?? 0));
    const isTaken = await this.claims.replace(partition, { ...claim, worker: this.id, epoch });
    if (isTaken) this.start(partition, epoch);
    return isTaken;
  }

  private async livingWorkers(): Promise<string[]> {
    const asked = performance.now();
    const beats = await this.claims.beats();
    const earlier = this.sightings;
    this.sightings = new Map();
    for (const [worker, revision] of beats) {
      const known = earlier.get(worker);
      const sighting = known?.revision === revision ? known : { revision, time: performance.now() };
      if (asked - sighting.time > this.lease) await this.claims.forget(worker);
      else this.sightings.set(worker, sighting);
    }
    return [...this.sightings.keys()].sort();
  }

  private start(partition: number, epoch: number): void {
    const { job, claims, onError } = this;
    // A write goes through the quorum, while a read may come from a leader that has been deposed.
    const isStillOwner = (patience: Patience): Promise<boolean> =>
      retry(patience, `renew a claim of ${job.name}`, async () => {
        const claim = await claims.read(partition);
        return claim.epoch === epoch && claims.replace(partition, claim);
      });
    const { onProblem } = this.options;
    this.runs.set(partition, new PartitionRun(job, partition, epoch, { isStillOwner, onProblem, onError }));
  }

  private drop(partition: number): void {
    this.runs.get(partition)?.stop();
    this.runs.delete(partition);
  }
}
