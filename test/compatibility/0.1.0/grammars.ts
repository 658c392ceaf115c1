// What users keep beside their programs: DTDs, catalogs, and the modules that `tagwright types` wrote.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DTD, HTMLDocument, type ParserOptions } from "tagwright";
import { raw } from "tagwright/build";
import { catalogResolver, type LoadDTDOptions, loadDTD, readDocument, writeDocument } from "tagwright/node";
import { tags as cardTags } from "./written/card.js";
import { tags as feedTags } from "./written/feed.js";
import { tags as memoTags } from "./written/memo.js";

// The release gave these results. Taking a rule out of the DTD changes at least one, unless it states a default.
const results: { input: string; options?: ParserOptions; title?: string }[] = JSON.parse(
  readFileSync("files/every-rule.json", "utf8"),
);
const everyRule = loadDTD("files/every-rule.dtd");
assert.deepEqual(everyRule.warnings, []);
for (const dtd of [everyRule, DTD.parse(everyRule.toString())]) {
  for (const { input, options, title = null, ...expected } of results) {
    const doc = HTMLDocument.parse(input, { ...options, dtd });
    const found = {
      tree: doc.toHTML({ format: "normalized" }),
      text: doc.getText(),
      namespaces: [...new Set(doc.querySelectorAll("*").map(({ namespace }) => namespace))].join(" "),
      faults: doc
        .validate()
        .map(({ code }) => code)
        .join(" "),
    };
    assert.deepEqual({ input, title: doc.title, ...found }, { input, title, ...expected });
  }
}

const options: LoadDTDOptions = { catalogs: ["files/catalog"], name: "memo" };
const dtd = loadDTD("files/memo.dtd", options);
const memo = HTMLDocument.parse("<memo><to>&team;<note>&half; done", { dtd });
assert.deepEqual(
  memo.querySelectorAll("to, note").map((each) => each.textContent),
  ["the crew", "½ done"],
);
assert.deepEqual(memo.validate(), []);

await writeDocument(
  "memo.sgml",
  HTMLDocument.parse('<!DOCTYPE memo PUBLIC "-//Example//DTD Memo//EN"><memo><to>A<note>B'),
);
const resolve = catalogResolver(["files/catalog"]);
const read = await readDocument("memo.sgml", { dtdFromDoctype: true, resolve });
assert.deepEqual([read.dtd.root, read.querySelector("to")?.textContent], ["memo", "A"]);

const { to, note, em, gap } = memoTags;
assert.equal(
  String(memoTags.memo({ status: "final", urgent: true }, to("A & B"), note(em("x"), gap({ size: 2 })))),
  '<memo status="final" urgent="urgent"><to>A &#38; B</to><note><em>x</em><gap size="2"></note></memo>',
);
const { Feed, Entry, End } = feedTags;
assert.equal(String(Feed(Entry({ id: "a" }, "<"), End())), '<Feed><Entry id="a">&lt;</Entry><End/></Feed>');
const { card, a, script } = cardTags;
assert.equal(
  String(card({ "data-n": 1 }, a({ onclick: raw("go()") }, "x"), script(raw("1<2")))),
  '<card data-n="1"><a onclick="go()">x</a><script>1<2</script></card>',
);
assert.throws(() => a({ href: "javascript:go()" }), { code: "unsafe-url" });

export const mistakes = () => [
  // @ts-expect-error A memo holds no `em`.
  memoTags.memo(em("x")),
  // @ts-expect-error That is not one of the values.
  memoTags.memo({ status: "lost" }),
  // @ts-expect-error `id` is required.
  Entry({}, "x"),
  // @ts-expect-error Code needs `raw`.
  script("go()"),
];
