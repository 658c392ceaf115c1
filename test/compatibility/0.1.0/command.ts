import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { same } from "./same.js";

/** What a command prints. Its arguments hold no spaces. */
function run(command: string, input: string | Buffer = "", status = 0): string {
  const result = spawnSync("tagwright", command.split(" "), { input, encoding: "utf8" });
  assert.equal(result.status, status, `${command}: ${result.stderr}`);
  return result.stdout;
}

assert.match(run("--version"), /^\d+\.\d+\.\d+/);
same(
  run("tree --fragment --whitespace", "<table> <td>"),
  'table\n  " "\n  tbody (implied)\n    tr (implied)\n      td\n',
);
assert.match(run("tree --fragment --blocks", "<p>a<b>c"), /^ +"c" \[b\] 1\.\.2$/m);
same(run("tree --limit depth=3", "<i><i><i>", 2), "");
same(JSON.parse(run("events --fragment --collapse", "a  b")), {
  type: "text",
  text: "a b",
  start: 0,
  end: 4,
});
same(run("text --encoding windows-1251", Buffer.of(0xe0)), "а\n");

const LINK = "<A href=/a>One</A>";
same(run("select a --html", LINK), `${LINK}\n`);
same(run("select a --attr href", LINK), "/a\n");
same(run("select b", LINK, 1), "");
const [{ line, column, name, attributes, text, html }] = JSON.parse(run("select a --json", LINK));
same([line, column, name, attributes, text, html], [1, 1, "a", { href: "/a" }, "One", LINK]);
const MEMO = "<memo><to>&team;<note>B";
same(run("select to --text --dtd files/memo.dtd --catalog files/catalog", MEMO), "the crew\n");
same(
  run(
    "select to --text --dtd-from-doctype --catalog files/catalog",
    `<!DOCTYPE memo PUBLIC "-//Example//DTD Memo//EN">${MEMO}`,
  ),
  "the crew\n",
);

same(run("edit --select a --remove-attr href --set-attr id=x --set-text <", LINK), '<A id="x">&lt;</A>');
same(
  run("edit -s a --set-inner-html <br> --insert-after-start 1 --insert-before-end 2", LINK),
  "<A href=/a>1<br>2</A>",
);
same(run("edit -s a --insert-before-start 1 --insert-after-end 2 --set-outer-html <br>", LINK), "1<br>2");
assert.match(run("edit -s a --remove --diff", `x${LINK}\n`), /^-x<A href=\/a>One<\/A>\n\+x$/m);
writeFileSync("page.html", LINK);
run("edit page.html -s a --set-text Two --in-place");
run("format page.html --fragment --normalized -i");
same(readFileSync("page.html", "utf8").trimEnd(), '<a href="/a">Two</a>');
same(run("format --fragment --pretty", "<ul><li>a"), "<ul>\n  <li>a</li>\n</ul>\n");
same(run("format --fragment --xml", "<br>").trimEnd(), '<br xmlns="http://www.w3.org/1999/xhtml"/>');

const [fault] = JSON.parse(run("validate --fragment --json", "a</i>", 1));
same([fault.code, fault.line, fault.column, fault.start, fault.end], ["stray-end-tag", 1, 2, 1, 5]);
run("inspect page.html --output report.html");
assert.match(readFileSync("report.html", "utf8"), /^<!doctype html>.*Two/is);
same(run("dtd --dtd html32 --no-attributes --paths --depth 2 dl"), "dl 1..1\ndl/dt 0..*\ndl/dd 0..*\n");
run("types files/feed.dtd -o feed.txt");
assert.match(readFileSync("feed.txt", "utf8"), /export const tags\b/);
