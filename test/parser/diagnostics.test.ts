import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { LimitError } from "../../src/errors.js";
import { ParseError } from "../../src/parser/output/diagnostics.js";
import { callsOf, faultsOf } from "../support/calls.js";

describe("diagnostics", () => {
  it("say what happened, and where", () => {
    expect(faultsOf("<p>\r\n\n<b> <i>italic</b> still</i>")).toEqual([
      {
        code: "misnested-formatting",
        message: "`</b>` at 3:14 closes `<i>` from 3:5, which is reopened",
        line: 3,
        column: 14,
        start: 19,
        end: 23,
      },
    ]);
  });

  const manual = readFileSync(new URL("../../docs/diagnostics.md", import.meta.url), "utf8");
  const examples = [...manual.matchAll(/^\| `([a-z-]+)` \| `(.+?)` \|/gm)].map(([, code, input]) => [
    code,
    input,
  ]);

  it("are listed in the manual", () => {
    expect(examples.length).toBeGreaterThan(40);
  });

  it.each(examples)("report %s for %s, as the manual says", (code, input) => {
    expect(faultsOf(input.replace("␀", "\0")).map((fault) => fault.code)).toContain(code);
  });

  it("do not say that formatting is reopened when nothing follows", () => {
    expect(faultsOf("<b>a</body>").map(({ code }) => code)).toEqual(["unclosed-element"]);
  });

  it("are silent on tags that may be left out", () => {
    const page =
      "<!DOCTYPE html><title>t</title><ul><li>a<li><p>b</ul><table><tr><td>c<td>d</table><p>e<br/><svg/>";
    expect(faultsOf(page)).toEqual([]);
  });

  it("are thrown under `strict`", () => {
    expect(() => callsOf("<p>a\n</div>", { strict: true })).toThrow(ParseError);
    expect(() => callsOf("<p>a\n</div>", { strict: true })).toThrow(
      expect.objectContaining({ code: "stray-end-tag", line: 2, column: 1 }),
    );
  });
});

describe("limits", () => {
  it.each([
    ["depth", 100, "<div>".repeat(101)],
    ["tokenSize", 100, `<!--${"x".repeat(200)}-->`],
    ["tokenSize", 100, ["<p title='", ..."x".repeat(200)]],
    ["tokenSize", 100, `<script>${"x".repeat(200)}</script>`],
    [
      "nodesPerCharacter",
      undefined,
      `<p>${Array.from({ length: 2000 }, (_, id) => `<b id=${id}>`).join("")}${"<p>x".repeat(2000)}`,
    ],
  ])("name %s when the input is past it", (limit, maximum, input) => {
    const attempt = () => callsOf(input, { limits: { [limit]: maximum } });
    expect(attempt).toThrow(LimitError);
    expect(attempt).toThrow(`limits.${limit}`);
  });

  it("leave room for 50,000 nested elements", () => {
    expect(callsOf("<div>".repeat(50_000)).filter(({ type }) => type === "end")).toHaveLength(50_003);
  });
});
