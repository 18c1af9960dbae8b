/** Sends messages in order, holding them back while as many calls wait for answers as the server allows. */
export class Outbox {
  private held: { readonly bytes: Uint8Array<ArrayBuffer>; readonly isCall: boolean }[] = [];
  private next = 0;

  constructor(
    private room: number,
    private readonly post: (bytes: Uint8Array<ArrayBuffer>) => void,
  ) {}

  send(bytes: Uint8Array<ArrayBuffer>, isCall: boolean): void {
    this.held.push({ bytes, isCall });
    this.drain();
  }

  answered(): void {
    this.room++;
    this.drain();
  }

  private drain(): void {
    while (this.next < this.held.length && (this.room > 0 || !this.held[this.next].isCall)) {
      const { bytes, isCall } = this.held[this.next++];
      if (isCall) this.room--;
      this.post(bytes);
    }
    if (this.next * 2 >= this.held.length) [this.held, this.next] = [this.held.slice(this.next), 0];
  }
}
