/** Frames are kept up to this many bytes, but never fewer files than a view of two moving clouds needs. */
const MAX_KEPT = 64e6;
const MIN_KEPT = 4;

/** Fetches files, tells how far it has come, and keeps the frames that were used last. */
export class Downloads {
  private readonly kept = new Map<string, { bytes: number; content: Promise<ArrayBuffer> }>();
  private awaited = 0;
  private received = 0;

  constructor(private readonly onProgress: (received: number, awaited: number) => void) {}

  /** For a file that never changes. */
  keep(address: string, bytes: number): Promise<ArrayBuffer> {
    const entry = this.kept.get(address) ?? { bytes, content: this.fetch(address, bytes) };
    entry.content.catch(() => this.kept.delete(address));
    this.kept.delete(address);
    this.kept.set(address, entry);
    let total = [...this.kept.values()].reduce((sum, file) => sum + file.bytes, 0);
    for (const [oldest, file] of this.kept) {
      if (total <= MAX_KEPT || this.kept.size <= MIN_KEPT) break;
      this.kept.delete(oldest);
      total -= file.bytes;
    }
    return entry.content;
  }

  async fetch(address: string, bytes = 0): Promise<ArrayBuffer> {
    const response = await fetch(address, { cache: "no-cache" }).catch(() => {
      throw new Error("the server does not answer");
    });
    if (!response.ok)
      throw new Error(response.status === 404 ? "there is no such file" : `the server answers ${response.status}`);
    if (bytes === 0 || !response.body) return response.arrayBuffer();
    const content = new Uint8Array(bytes);
    const reader = response.body.getReader();
    let filled = 0;
    this.awaited += bytes;
    try {
      for (let part = await reader.read(); !part.done; part = await reader.read()) {
        const piece = part.value.subarray(0, bytes - filled);
        content.set(piece, filled);
        filled += piece.length;
        this.received += piece.length;
        this.onProgress(this.received, this.awaited);
      }
    } finally {
      this.received += bytes - filled;
      if (this.received === this.awaited) this.received = this.awaited = 0;
      this.onProgress(this.received, this.awaited);
    }
    return filled === bytes ? content.buffer : content.buffer.slice(0, filled);
  }
}
