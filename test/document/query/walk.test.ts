import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";

const MARKUP = "<p>a<b>c</b></p><!--d--><template><i></i></template>";

function visits(root, answer = () => {}) {
  const log = [];
  const note = (label, node) => {
    log.push(label);
    return answer(label, node);
  };
  root.walk({
    enter: (node) => note(node.name ?? node.text, node),
    leave: (element) => note(`/${element.name}`, element),
  });
  return log.join(" ");
}

describe("walk", () => {
  const doc = HTMLDocument.parseFragment(MARKUP);

  it("enters every node below the root, and leaves every element", () => {
    expect(visits(doc)).toBe("p a b c /b /p d template i /i /template");
    expect(visits(doc.querySelector("p"))).toBe("a b c /b");
  });

  it("skips and stops", () => {
    expect(visits(doc, () => "skip")).toBe("p /p d template /template");
    expect(visits(doc, (label) => label === "b" && "stop")).toBe("p a b");
    expect(visits(doc, (label) => label === "/b" && "stop")).toBe("p a b c /b");
  });

  it("goes on when the visitor removes, unwraps or wraps", () => {
    const edited = (edit) => {
      const own = HTMLDocument.parseFragment("<u><b></b></u><i></i>");
      return visits(own, (label, node) => label === "u" && edit(own, node));
    };
    expect(edited((own, node) => own.removeElement(node))).toBe("u /u i /i");
    expect(edited((own, node) => own.unwrapElement(node))).toBe("u b /b /u i /i");
    expect(edited((own, node) => own.insertBeforeEnd(node, "<u></u>"))).toBe("u b /b /u i /i");
  });

  it("refuses what is no visitor", () => {
    for (const visitor of [null, {}, () => {}, { enter: 1 }])
      expect(() => doc.walk(visitor)).toThrow(UsageError);
  });

  it("goes 50,000 deep", () => {
    let left = 0;
    HTMLDocument.parseFragment("<div>".repeat(50_000)).walk({ leave: () => left++ });
    expect(left).toBe(50_000);
  });
});
