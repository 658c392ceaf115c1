import { fstatSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import type { Host } from "./terminal.js";

const DESCRIPTOR = 1;

/**
 * Standard output, as a stream that writes everything or fails. To a file, Node's own makes one attempt and
 * does not look at how much was written, so a full disk would cut the output short without an error.
 */
export function standardOutput(): Host["stdout"] {
  const target = fstatSync(DESCRIPTOR);
  if (target.isFIFO() || target.isSocket() || process.stdout.isTTY) return process.stdout;
  return new Writable({
    write(chunk: Uint8Array, _, done) {
      try {
        for (let at = 0; at < chunk.length; ) at += writeSync(DESCRIPTOR, chunk, at);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}
