import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { decodeBytes } from "../../parser/internal.js";
import { leadsOutside, repositoryOf, wayTo } from "./repository.js";

/** One `.gitignore`, and the way from its folder to the one being read: empty, or ending in `/`. */
interface Level {
  readonly rules: Ignore;
  readonly way: string;
}

/** Git ignores letter case where the file system usually does. */
const OPTIONS = { ignorecase: process.platform === "win32" || process.platform === "darwin" };

/** The `.gitignore` files that count in one folder. */
export class IgnoreRules {
  /** The innermost first, since it overrules the others. */
  private readonly levels: readonly Level[];

  private constructor(
    private readonly folder: string,
    above: readonly Level[],
  ) {
    const inherited = existsSync(join(folder, ".git")) ? [] : above;
    const file = join(folder, ".gitignore");
    const text = statSync(file, { throwIfNoEntry: false })?.isFile()
      ? decodeBytes(readFileSync(file), { encoding: "utf-8" }).text
      : null;
    this.levels = text === null ? inherited : [{ rules: ignore(OPTIONS).add(text), way: "" }, ...inherited];
  }

  /**
   * The rules in a folder that the user named. They begin at the top of its repository, or without one at the
   * working folder. If they ignore the folder itself, the user has overruled them.
   */
  static of(folder: string): IgnoreRules {
    const real = realpathSync.native(folder);
    const working = realpathSync.native(".");
    const top = repositoryOf(real) ?? (leadsOutside(wayTo(real, working)) ? real : working);
    let rules = new IgnoreRules(top, []);
    for (const name of wayTo(real, top).split("/").filter(Boolean)) {
      rules = rules.ignores(name, true) ? new IgnoreRules(join(rules.folder, name), []) : rules.inside(name);
    }
    return rules;
  }

  /** Whether an entry of this folder is ignored. */
  ignores(name: string, isFolder: boolean): boolean {
    for (const { rules, way } of this.levels) {
      const { ignored, unignored } = rules.test(way + name + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules in a subfolder that is not ignored. */
  inside(name: string): IgnoreRules {
    const levels = this.levels.map(({ rules, way: outer }): Level => {
      const way = `${outer}${name}/`;
      if (!rules.ignores(way)) return { rules, way };
      // An inner file has brought the folder back, so this one must stop ignoring all that is in it.
      const pattern = `!/${way.replace(/[\\*?[\]]/g, "\\$&")}`;
      return { rules: ignore(OPTIONS).add(rules).add({ pattern }), way };
    });
    return new IgnoreRules(join(this.folder, name), levels);
  }
}
