import { invalidArgument } from '@tickframe/table/internal';
import { isBytes } from '@tickframe/values/internal';

/** One connection, which carries whole messages in order. */
export interface Channel {
  send(bytes: Uint8Array<ArrayBuffer>): void;
  /** What was sent is still delivered. */
  close(): void;
}

export interface ChannelListener {
  onMessage(bytes: Uint8Array): void;
  onClose(reason?: string): void;
}

export type OpenChannel = (listener: ChannelListener) => Channel;

/** A `MessagePort`, a `Worker`, or a worker's `self`. */
export interface Port {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  addEventListener(type: string, listener: (event: object) => void): void;
  removeEventListener(type: string, listener: (event: object) => void): void;
}

/** Messages other than bytes are left to the program, which may use the port too. */
export function portChannel(port: Port, listener: ChannelListener): Channel {
  if (typeof port?.addEventListener !== 'function' || typeof port.postMessage !== 'function') {
    throw invalidArgument('A port', "a MessagePort, or a browser's Worker", port);
  }
  const onMessage = ({ data }: { data?: unknown }): void => {
    if (isBytes(data)) listener.onMessage(data);
  };
  const onClose = (): void => listener.onClose();
  port.addEventListener('message', onMessage);
  port.addEventListener('close', onClose);
  if (port instanceof MessagePort) port.start();
  return {
    send: (bytes) => port.postMessage(bytes, [bytes.buffer]),
    close() {
      port.removeEventListener('message', onMessage);
      port.removeEventListener('close', onClose);
    },
  };
}

/** For the browser's WebSocket, and for that of `ws`, which has the same interface. */
export function socketChannel(socket: WebSocket, listener: ChannelListener): Channel {
  socket.binaryType = 'arraybuffer';
  // Text is no part of the protocol, so it goes on as bytes that cannot be read.
  socket.onmessage = ({ data }) => listener.onMessage(new Uint8Array(typeof data === 'string' ? 0 : data));
  socket.onerror = (event) => listener.onClose((event as ErrorEvent).message);
  socket.onclose = () => listener.onClose();
  return {
    send(bytes) {
      if (socket.readyState === socket.OPEN) socket.send(bytes);
      else socket.addEventListener('open', () => socket.send(bytes));
    },
    close() {
      socket.onmessage = socket.onclose = null;
      socket.onerror = () => {};
      socket.close();
    },
  };
}
