import { type Client, connect } from '@tickframe/remote';
import type { Commands, Reply } from '../messages.js';

export interface Engine extends Disposable {
  /** The worker's tables. */
  readonly client: Client;
  call<Name extends keyof Commands>(
    command: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<Awaited<ReturnType<Commands[Name]>>>;
}

/** Starts a worker. Disposing of the engine ends it, and with it all that it holds. */
export async function startEngine(): Promise<Engine> {
  const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) => {
    worker.onerror = ({ message }) => reject(new Error(message || 'The worker could not be loaded'));
  });
  const waiting = new Map<number, (reply: Reply) => void>();
  worker.addEventListener('message', ({ data }: MessageEvent<Reply | Uint8Array>) => {
    if (!(data instanceof Uint8Array)) waiting.get(data.id)?.(data);
  });
  const client = await Promise.race([connect(worker), crashed]);
  let nextId = 0;
  return {
    client,
    call: (command, ...args) =>
      new Promise((resolve, reject) => {
        crashed.catch(reject);
        const id = nextId++;
        waiting.set(id, ({ result, error }) => {
          waiting.delete(id);
          if (error === undefined) resolve(result as never);
          else reject(new Error(error));
        });
        worker.postMessage({ id, command, args });
      }),
    [Symbol.dispose]() {
      client.close();
      worker.terminate();
    },
  };
}
