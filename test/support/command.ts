import { Readable, Writable } from "node:stream";
import { run } from "../../src/cli/program.js";

function recordingStream(isTTY) {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { isTTY, bytes: () => Buffer.concat(chunks) });
}

/** Runs the command in this process. With `terminal`, its three streams are a terminal. */
export async function tagwright(args, { input = "", terminal = false, env = {} } = {}) {
  const stdin = Object.assign(Readable.from([Buffer.from(input)]), { isTTY: terminal });
  const [stdout, stderr] = [recordingStream(terminal), recordingStream(terminal)];
  const code = await run(args, { stdin, stdout, stderr, env });
  return { code, out: stdout.bytes().toString(), err: stderr.bytes().toString(), bytes: stdout.bytes() };
}
