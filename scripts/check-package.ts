// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as the README says and
// through other tools.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { install, run } from "./check-package/run.js";
import { checkTools } from "./check-package/tools.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "tagwright-package-"));

function packTarball(): string {
  run(project, "npm", "pack", "--loglevel=error", "--pack-destination", scratch);
  const { name, version } = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
  return join(scratch, `${name}-${version}.tgz`);
}

/** A repository with the work tree as it stands, so that what is not yet committed is checked too. */
function commitWorkTree(): string {
  const repository = join(scratch, "repository");
  const files = run(project, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  );
  for (const file of files.filter((file) => file !== "" && existsSync(join(project, file)))) {
    cpSync(join(project, file), join(repository, file));
  }
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", "--all");
  run(
    repository,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.com",
    "commit",
    "-qm",
    "Check",
  );
  return `git+${pathToFileURL(repository)}`;
}

function checkInstall(name: string, source: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  install(folder, source);
  cpSync(join(project, "examples"), join(folder, "examples"), { recursive: true });

  const example = /```js\n(.*?)```/s.exec(readFileSync(join(project, "README.md"), "utf8"));
  assert.ok(example, "the README has no example");
  writeFileSync(join(folder, "readme.mjs"), example[1]);
  assert.notEqual(run(folder, "node", "readme.mjs"), "");

  const required = 'require("tagwright").HTMLDocument.parse("<p>a").querySelector("p").textContent';
  assert.equal(run(folder, "node", "--print", required), "a\n");
  const shipped = 'require("tagwright/node").loadDTD(require.resolve("tagwright/dtds/html5.dtd")).root';
  assert.equal(run(folder, "node", "--print", shipped), "html\n");
  const command = join(folder, "node_modules/.bin/tagwright");
  assert.match(run(folder, command, "tree", "examples/messy.html"), /tbody \(implied\)/);
  console.log(`The package works when installed from ${name}.`);
  return folder;
}

try {
  const tarball = packTarball();
  execFileSync("npx", ["--no", "--", "publint", "--strict", tarball], { cwd: project, stdio: "inherit" });
  checkTools(checkInstall("npm-pack", tarball));
  checkInstall("git", commitWorkTree());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
