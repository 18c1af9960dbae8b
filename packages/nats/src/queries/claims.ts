import { JetStreamApiCodes } from '@nats-io/jetstream';
import { type KV, Kvm } from '@nats-io/kv';
import { hasCode, type Log } from '../log/log.js';
import { seal, unseal } from '../log/envelope.js';
import { retry } from '../log/retry.js';

export interface Claim {
  /** Null when the partition is free. */
  readonly worker: string | null;
  /** Rises with each run of the partition. It is 0 when the store has no claim. */
  readonly epoch: number;
  /** That of the entry in the store, or 0 if there is none. */
  readonly revision: number;
}

/** A query's key-value bucket: `partition.N` names an owner, and each worker keeps rewriting `worker.ID`. */
export class Claims {
  private constructor(
    private readonly store: KV,
    private readonly bucket: string,
    private readonly streams: Log['manager']['streams'],
  ) {}

  /** The bucket is kept on as many servers as `like`. */
  static async open(bucket: string, like: Log): Promise<Claims> {
    const { manager, config, patience } = like;
    // A direct read may come from a replica that is behind.
    const options = { history: 1, replicas: config.num_replicas, allow_direct: false };
    const create = () => new Kvm(manager.jetstream()).create(bucket, options);
    return new Claims(await retry(patience, `open the bucket ${bucket}`, create), bucket, manager.streams);
  }

  async read(partition: number): Promise<Claim> {
    const entry = await this.store.get(`partition.${partition}`);
    if (entry?.operation !== 'PUT') return { worker: null, epoch: 0, revision: entry?.revision ?? 0 };
    const { worker, epoch } = unseal<Claim & { kind: 'claim' }>(entry.value, ['claim']);
    return { worker, epoch, revision: entry.revision };
  }

  /** Writes the claim unless the entry has changed since its `revision`, and says whether it did. */
  async replace(partition: number, { worker, epoch, revision }: Claim): Promise<boolean> {
    try {
      await this.store.put(`partition.${partition}`, seal('claim', { worker, epoch }), { previousSeq: revision });
      return true;
    } catch (error) {
      const { StreamWrongLastSequence, StreamWrongLastSequenceUnknown } = JetStreamApiCodes;
      if (hasCode(error, StreamWrongLastSequence) || hasCode(error, StreamWrongLastSequenceUnknown)) return false;
      throw error;
    }
  }

  async beat(worker: string): Promise<void> {
    await this.store.put(`worker.${worker}`, '');
  }

  /** The revision of each worker's latest beat. */
  async beats(): Promise<Map<string, number>> {
    const prefix = this.subjectOf('');
    const { state } = await this.streams.info(`KV_${this.bucket}`, { subjects_filter: `${prefix}*` });
    const workers = Object.keys(state.subjects ?? {}).map((subject) => subject.slice(prefix.length));
    const entries = await Promise.all(workers.map((worker) => this.store.get(`worker.${worker}`)));
    return new Map(entries.flatMap((entry, i) => (entry === null ? [] : [[workers[i], entry.revision]])));
  }

  /** Unlike the store's own delete, this leaves no marker behind. */
  async forget(worker: string): Promise<void> {
    await this.streams.purge(`KV_${this.bucket}`, { filter: this.subjectOf(worker) });
  }

  private subjectOf(worker: string): string {
    return `$KV.${this.bucket}.worker.${worker}`;
  }
}
