import { realpathSync } from "node:fs";
import { leadsOutside, repositoryOf, wayTo } from "../files/repository.js";

/** What a name cannot hold unless it is quoted. */
const ODD = /[\p{Cc}"\\]| $/gu;

/** Names files so that `git apply` and `patch -p0` both find them from the working folder. */
export class Headers {
  /** Whether a file was outside the working folder, where neither tool will go. */
  namedOutside = false;
  private readonly working = realpathSync.native(".");
  /** The working folder's place in its repository. */
  private readonly prefix = wayTo(this.working, repositoryOf(this.working) ?? this.working);

  /** The two lines above a file's hunks. Neither tool follows a symbolic link, so they name the file behind it. */
  of(realPath: string): string[] {
    const way = wayTo(realPath, this.working);
    this.namedOutside ||= leadsOutside(way);
    // Git drops the first part of a name, and `patch -p0` does not: `./` suits both. But in the subfolder `blog`,
    // Git takes `./blog/a` for a path from the top and patches `a`, unless the two lines are spelled differently.
    const misleads = this.prefix !== "" && way.startsWith(`${this.prefix}/`);
    return [`--- ${spell(misleads ? way : `./${way}`)}`, `+++ ${spell(`./${way}`)}`];
  }
}

function spell(name: string): string {
  const escaped = name.replace(ODD, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
  if (escaped !== name) return `"${escaped}"`;
  // Without a tab to end it, `patch` ends a name at its first space.
  return name.includes(" ") ? `${name}\t` : name;
}
