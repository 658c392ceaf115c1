#!/usr/bin/env node
import { run } from "./program.js";
import { standardOutput } from "./standard-output.js";

process.exitCode = await run(process.argv.slice(2), {
  // Node opens standard input when it is first asked for.
  get stdin() {
    return process.stdin;
  },
  stdout: standardOutput(),
  stderr: process.stderr,
  env: process.env,
  exit: (code) => process.exit(code),
  once: (signal, listener) => process.once(signal, listener),
});
