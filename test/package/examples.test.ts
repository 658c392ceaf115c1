import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { consumerFolder, project, runNode } from "../support/consumer.js";
import { describeWith } from "../support/needs.js";

const messy = readFileSync(join(project, "examples/messy.html"), "utf8");
const OFX_DTD = "/usr/share/libofx7/libofx/dtd/ofx160.dtd";
const STATEMENT = `2026-03-02    1850.00  Salary
2026-03-09     -11.50  Harbour Cafe: Soup & roll
2026-03-17     -64.20  Rope & Sail
Balance: 1774.30 GBP
`;

function example(folder, name, ...args) {
  const { status, stdout, stderr } = runNode(folder, `examples/${name}.js`, ...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

describe("the examples", () => {
  it("collect links", () => {
    expect(example(consumerFolder(), "collect-links", "examples/messy.html", "https://example.com/")).toBe(
      "http://old.example.com/menu\tmenu\nhttps://example.com/book\tbook a table\n",
    );
  });

  it("rewrite a site's URLs and nothing else", () => {
    const folder = consumerFolder({ "site/a/index.html": messy, "site/other.html": "<a href=/x>" });
    const [from, to] = ["http://old.example.com/", "https://example.com/"];
    expect(example(folder, "rewrite-urls", "site", from, to)).toBe("a/index.html: 2 changed\n");
    expect(readFileSync(join(folder, "site/a/index.html"), "utf8")).toBe(messy.replaceAll(from, to));
  });

  it("replace a phrase across tags", () => {
    const page = example(
      consumerFolder(),
      "replace-phrase",
      "examples/messy.html",
      "Old Town Quay",
      "New Pier",
    );
    expect(HTMLDocument.parse(page).toText()).toContain("by the New Pier since 1987.");
    expect(page.slice(page.indexOf(" since"))).toBe(messy.slice(messy.indexOf(" since")));
  });

  it("read a bank statement", () => {
    expect(example(consumerFolder(), "read-statement", "examples/statement.ofx")).toBe(STATEMENT);
  });
});

describeWith(existsSync(OFX_DTD), "Debian's libofx7", "the examples, with the official OFX DTD", () => {
  it("read the same bank statement", () => {
    expect(example(consumerFolder(), "read-statement", "examples/statement.ofx", OFX_DTD)).toBe(STATEMENT);
  });
});
