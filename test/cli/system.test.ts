// The built command against the real thing: a terminal, a full disk, a signal, and another user's files.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  statSync,
  watch,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { consumerFolder, project, runIn } from "../support/consumer.js";
import { describeWith } from "../support/needs.js";
import { scratchFolder } from "../support/scratch.js";

const EDIT = ["edit", "-s", "p", "--set-attr", "id=x"];
const read = (...path) => readFileSync(join(...path), "utf8");

const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

describeWith(hasScript, "script, from util-linux", "on a real terminal", () => {
  const page = "<p a\x1b=\x9b>\x1b]0;title\x07\x1b[31m\x9b2J\x7f\bword";

  it("no command passes on a control character, and a pipe gets them all", () => {
    const folder = consumerFolder({ "site/\x1b[2J.html": page });
    const edit = EDIT.join(" ");
    const commands = [
      ...[edit, `${edit} --diff`, "format", "format --xml", "format --normalized", "encode --to utf-16le"],
      ...["events", "select p", "select p --json", "select p --text", "text", "tree", "validate"],
    ];
    const script = commands.map((command) => `tagwright ${command} site`).join("; echo NEXT; ");
    const { stdout } = runIn(folder, "env", "NO_COLOR=1", "script", "-qc", script, "/dev/null");
    expect(stdout.split("NEXT").map((part) => part.includes("word"))).toEqual(commands.map(() => true));
    expect(stdout).not.toMatch(/[^\P{Cc}\r\n\t]/u);
    expect(runIn(folder, "tagwright", ...EDIT, "site").stdout).toBe(page.replace(">", ' id="x">'));
  });
});

describe("on a terminal", () => {
  it("JSON keeps its values", async () => {
    const { out } = await tagwright(["select", "p", "--json", "-"], {
      input: "<p>\x1b\x7f\x9b",
      terminal: true,
    });
    expect(out).toContain("\\u001b\\u007f\\u009b");
  });

  it("a diff has its own colours, and none of the page's", async () => {
    const { out } = await tagwright([...EDIT, "--diff", "-"], { input: "<p>\x1b[31m\n", terminal: true });
    expect(out).toContain("\x1b[31m-<p>\uFFFD[31m\x1b[0m\n");
  });

  it("a page in another encoding is shown as text", async () => {
    const input = Buffer.from("<meta charset=latin1><p>\x9b\xe9", "latin1");
    expect((await tagwright([...EDIT, "-"], { input, terminal: true })).out).toContain("›é");
  });
});

describe("when there is no room", () => {
  const page = `<p>${"a".repeat(100_000)}`;
  const limited = (folder, command) =>
    runIn(folder, "bash", "-c", `trap '' XFSZ; ulimit -f 8; tagwright ${command}`);

  it.each([`${EDIT.join(" ")} a.html`, "format --diff a.html", "text a.html", "types"])(
    "%s fails",
    (command) => {
      expect(limited(consumerFolder({ "a.html": page }), `${command} > out`)).toMatchObject({
        status: 2,
        stderr: "tagwright: standard output: file too large\n",
      });
    },
  );

  it.runIf(existsSync("/dev/full"))("even the help fails", () => {
    expect(limited(consumerFolder(), "--help > /dev/full").status).toBe(2);
  });

  it("--in-place leaves that file whole, and edits the others", () => {
    const folder = consumerFolder({ "site/a.html": page, "site/b.html": "<p>" });
    expect(limited(folder, `${EDIT.join(" ")} site -i`)).toMatchObject({
      status: 2,
      stderr: "tagwright: site/a.html: file too large\ntagwright: 2 files: 1 changed, 1 failed\n",
    });
    const site = join(folder, "site");
    expect(readdirSync(site).map((name) => read(site, name))).toEqual([page, '<p id="x">']);
  });
});

describe("--in-place", () => {
  it("refuses to split hard links", async () => {
    const folder = scratchFolder({ a: "<p>" });
    linkSync(join(folder, "a"), join(folder, "b"));
    const result = await tagwright([...EDIT, "-i", join(folder, "a")]);
    expect(result).toMatchObject({ code: 2, err: expect.stringContaining("a: the file has 2 hard links") });
    expect([read(folder, "a"), statSync(join(folder, "a")).nlink]).toEqual(["<p>", 2]);
  });

  it("refuses a pipe", () => {
    expect(
      runIn(consumerFolder(), "bash", "-c", `tagwright ${EDIT.join(" ")} -i <(echo '<p>')`),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a pipe"),
    });
  });

  it("stops between files when it is interrupted, and says how far it came", async () => {
    const folder = scratchFolder(
      Object.fromEntries(Array.from({ length: 600 }, (_, at) => [`${at}.html`, "<p>"])),
    );
    const child = spawn(process.execPath, [join(project, "dist/bundle/cli.js"), ...EDIT, "-i", folder]);
    const watcher = watch(folder, () => {
      watcher.close();
      child.kill("SIGINT");
    });
    const [[code], chunks] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
    const pages = readdirSync(folder).map((name) => read(folder, name));
    const count = (page) => pages.filter((each) => each === page).length;
    expect([code, pages.length, chunks.join("")]).toEqual([
      130,
      600,
      `tagwright: 600 files: ${count('<p id="x">')} changed, ${count("<p>")} not reached\n`,
    ]);
  });
});

// Only root can set up files of several users, and CI need not run as root.
describe.runIf(process.getuid?.() === 0)("--in-place by another user", () => {
  const [USER, OWNER, TEAM, STRANGERS] = [61_001, 61_002, 61_003, 61_004];

  /** Runs the command as a member of the team. It is loaded first, since that user may not be able to read it. */
  function editAsUser({ gid, mode, uid = OWNER, folderMode = 0o777, name = "a.html" }) {
    const folder = scratchFolder({ "site/a.html": "<p>", "warm/a.html": "<p>" });
    const file = join(folder, "site/a.html");
    chownSync(file, uid, gid);
    chmodSync(file, mode);
    chmodSync(folder, 0o755);
    chmodSync(join(folder, "site"), folderMode);
    const program = `
      import { run } from ${JSON.stringify(join(project, "dist/cli/program.js"))};
      await run(${JSON.stringify([...EDIT, "-i", join(folder, "warm/a.html")])}, process);
      await import(${JSON.stringify(join(project, "dist/cli/files/search.js"))});
      process.setgroups([${TEAM}]), process.setgid(${USER}), process.setuid(${USER});
      process.exitCode = await run(${JSON.stringify([...EDIT, "-i", join(folder, "site", name)])}, process);`;
    const { status, stderr } = runIn(project, process.execPath, "--input-type=module", "-e", program);
    const stats = statSync(file);
    expect(readdirSync(join(folder, "site"))).toEqual(["a.html"]);
    return { status, stderr, page: read(file), gid: stats.gid, mode: stats.mode & 0o777 };
  }

  it("keeps the group, and says that the owner changed", () => {
    expect(editAsUser({ gid: TEAM, mode: 0o660 })).toEqual({
      ...{ status: 0, page: '<p id="x">', gid: TEAM, mode: 0o660 },
      stderr: expect.stringContaining("not allowed to keep the owner"),
    });
  });

  it.each([
    [{ gid: STRANGERS, mode: 0o640, uid: USER }, /a\.html: you are not in the file's group/],
    [{ gid: TEAM, mode: 0o644 }, /a\.html: permission denied/],
    [{ gid: TEAM, mode: 0o664, folderMode: 0o755 }, /a\.html: .* the folder \S+site is read-only/],
    [{ gid: TEAM, mode: 0o664, folderMode: 0o1777 }, /a\.html: operation not permitted/],
    [{ gid: TEAM, mode: 0o664, folderMode: 0o711, name: "" }, /site\/: permission denied/],
  ])("refuses %j", (setting, message) => {
    const result = editAsUser(setting);
    expect(result).toMatchObject({ status: 2, page: "<p>", stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toContain(".tmp");
  });
});
