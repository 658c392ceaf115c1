import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";
import { runs } from "../../support/runs.js";
import { soupTokens } from "../../support/soup.js";
import { Tally } from "../../support/tally.js";
import { dump } from "../../support/tree.js";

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

describe("a walk whose edits join texts", () => {
  function shouted(source, edit) {
    const doc = HTMLDocument.parseFragment(source);
    const log = visits(doc, (label, node) => {
      if (node.type === "text") doc.setText(node, `[${node.text}]`);
      else if (label === "b" || label === "script") return edit(doc, node);
    });
    return [log, doc.toHTML()];
  }

  it.each([
    [(doc, node) => doc.removeElement(node), "p a b /b d /p", "<p>[a][d]"],
    [(doc, node) => doc.unwrapElement(node), "p a b c /b d /p", "<p>[a][c][d]"],
    [(doc, node) => (doc.unwrapElement(node) ?? true) && "skip", "p a b /b d /p", "<p>[a]c[d]"],
    [(doc, node) => doc.setOuterHTML(node, "d"), "p a b /b d /p", "<p>[a]d[d]"],
    [(doc, node) => doc.insertAfterEnd(node, "d"), "p a b c /b d /p", "<p>[a]<b>[c]</b>d[d]"],
    [(doc, node) => doc.moveElement(node, node.parentNode), "p a b c /b d /p", "<p>[a][d]<b>[c]</b>"],
  ])("visits each text once, and no new one: %s", (edit, log, output) => {
    expect(shouted("<p>a<b>c</b>d", edit)).toEqual([log, output]);
  });

  it("visits the text after a script that it removes", () => {
    const [, output] = shouted("<p>one <script>x</script> two", (doc, node) => doc.removeElement(node));
    expect(output).toBe("<p>[one ][ two]");
  });

  it("visits the content of an element that is unwrapped before its turn", () => {
    const doc = HTMLDocument.parseFragment("a<b>c<i>d</i></b>e");
    expect(visits(doc, (label, node) => label === "a" && doc.unwrapElement(node.nextSibling))).toBe(
      "a c i d /i e",
    );
  });

  it("visits a text that it has set before its turn", () => {
    const doc = HTMLDocument.parseFragment("<br>a</q>b");
    expect(visits(doc, (label, node) => label === "br" && doc.setText(node.nextSibling, "c"))).toBe(
      "br /br c",
    );
  });

  it("makes no step of history for a text that it only reads", () => {
    const doc = HTMLDocument.parseFragment("a<br>b");
    expect(visits(doc, (label, node) => label === "br" && doc.removeElement(node))).toBe("a br /br b");
    expect([doc.childNodes.length, doc.undo(), doc.toHTML(), doc.canUndo]).toEqual([
      1,
      true,
      "a<br>b",
      false,
    ]);
  });

  it("keeps a new text from making a tag with the one before it", () => {
    const doc = HTMLDocument.parseFragment("<p>a <<br>1");
    visits(doc, (label, node) =>
      label === "br" ? doc.removeElement(node) : label === "1" && doc.setText(node, "b"),
    );
    expect(HTMLDocument.parseFragment(doc.toHTML()).firstChild.textContent).toBe("a <b");
  });

  // Each old letter is a different ideograph, so it can be followed wherever it goes.
  const lettersIn = (text) => text.match(/[\u4e00-\u9fff]/g) ?? [];
  const textsIn = (node) =>
    node.type === "text" ? node.text : (node.childNodes ?? []).map(textsIn).join("");
  const rewrite = (doc, node) =>
    node.type === "element" ? doc.unwrapElement(node) : doc.setText(node, `(${node.text})`);
  const EDITS = [
    () => {},
    (doc, node) => doc.removeElement(node),
    rewrite,
    (doc, node) => (node.type === "element" ? doc.unwrapElement(node) : doc.wrapElement(node, "span")),
    (doc, node) => doc.setOuterHTML(node, "N"),
    (doc, node) => doc.insertAfterEnd(node, "N<br>N"),
    (doc, node) => doc.insertBeforeStart(node, "N"),
    (doc, node) => doc.moveElement(node, doc),
  ];
  const steps = fc.array(
    fc.tuple(
      fc.constantFrom(...EDITS),
      fc.constantFrom(0, 0, 0, "nextSibling", "previousSibling", "parentNode"),
    ),
    { minLength: 1 },
  );
  const tidy = fc.array(
    fc.constantFrom(..."<b>@</b>|<i>@<br>@</i>|<br>|<script>@</script>|<!--c-->|&amp;|<p>".split("|")),
  );

  it("visits every letter that stays once, whatever is removed, unwrapped, replaced, moved or inserted", () => {
    const tally = new Tally({ strict: true });
    const property = fc.property(
      fc.oneof(tidy, soupTokens()),
      steps,
      fc.boolean(),
      (tokens, plan, hasOffsets) => {
        let code = 0x4e00;
        const source = `@${tokens.slice(0, 12).join("@")}@`.replaceAll("@", () =>
          String.fromCharCode(code++, code++),
        );
        const doc = HTMLDocument.parseFragment(source);
        if (hasOffsets) doc.getText();
        const old = new Set(lettersIn(textsIn(doc)));
        const seen = [];
        let turn = 0;
        const edit = (node) => {
          const [change, side] = plan[turn++ % plan.length];
          const target = side ? node[side] : node;
          // A neighbour may be made of several texts by now. What is written in place of those counts as new.
          if (side && change === rewrite && target?.type === "text")
            for (const letter of lettersIn(target.text)) old.delete(letter);
          if (node.isConnected && target && target !== doc) tally.refuses("edit", () => change(doc, target));
        };
        doc.walk({
          enter(node) {
            if (node.type === "text") seen.push(...lettersIn(node.text));
            edit(node);
          },
          leave: edit,
        });
        expect(seen).toEqual([...new Set(seen)]);
        expect(lettersIn(textsIn(doc)).filter((letter) => old.has(letter) && !seen.includes(letter))).toEqual(
          [],
        );
        const reloaded = HTMLDocument.parseFragment(doc.toHTML());
        expect([dump(doc), doc.getText()]).toEqual([dump(reloaded), reloaded.getText()]);
        while (doc.undo());
        expect([doc.toHTML(), dump(doc)]).toEqual([source, dump(HTMLDocument.parseFragment(source))]);
      },
    );
    fc.assert(property, runs(200));
    tally.expectAtMost(0.03);
  });
});
