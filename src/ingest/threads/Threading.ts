/** How a delimited file is shared out among threads. The result is the same under any. */
export interface Threading {
  /** The threads that scan beside the one that reads. By default that follows from the file's size and the cores. */
  readonly helpers?: number;
  /** The bytes that are read at a time. */
  readonly chunkSize?: number;
  /** Whether the reading thread waits for its helpers, where it would do their work itself. */
  readonly waits?: boolean;
  /** Whether large columns lie in shared memory, which is slow to be freed. The caller must then await `aside`. */
  readonly sharesColumns?: boolean;
}
