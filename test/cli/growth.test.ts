import { describe, it } from "vitest";
import { hunksOf } from "../../src/cli/diff/hunks.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { expectLinear } from "../support/work.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

describe("a diff takes linear work", () => {
  it.each([
    ["every line changes", (at) => at, (at) => ` ${at}`],
    ["the lines are reversed", (at) => at, (at, size) => size - at],
    ["few lines repeat in another order", (at) => at % 7, (at) => (at * at) % 11],
    ["two halves change places", (at, size) => at < size / 2, (at, size) => at >= size / 2],
  ])("when %s", (_, before, after) =>
    expectLinear((size) => {
      const [old, young] = [before, after].map((line) => lines(size, (at) => line(at, size)));
      return () => hunksOf(old, young);
    }, 1000),
  );

  it("under format --diff", () =>
    expectLinear(
      (size) => () => tagwright(["format", "--diff"], { input: lines(size, (at) => `<p>${at}`) }),
    ));
});

it("editing a folder takes linear work", () =>
  expectLinear((size) => {
    const pages = Array.from({ length: size }, (_, at) => [`${at % 10}/${at}.html`, "<p>a"]);
    const folder = scratchFolder({ ...Object.fromEntries(pages), ".gitignore": "*.tmp" });
    return () => tagwright(["edit", folder, "-s", "p", "--remove", "--diff"]);
  }, 40));

it("the text of a table takes linear work, whatever its spans", () =>
  expectLinear((size) => {
    const input = `<table><tr>${"<td rowspan=0 colspan=50>a".repeat(size)}${"<tr><td>b".repeat(size)}`;
    return () => tagwright(["text"], { input });
  }, 100));
