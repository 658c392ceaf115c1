import { execFileSync } from "node:child_process";

/** Runs a program in a folder, and gives what it printed. Throws if it fails. */
export function run(folder: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

export function install(folder: string, ...packages: string[]): void {
  run(
    folder,
    "npm",
    "install",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
    ...packages,
  );
}
