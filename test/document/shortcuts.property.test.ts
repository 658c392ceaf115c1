import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { HTMLDocument, parse, UsageError } from "../../src/index.js";
import { TextParser } from "../../src/parser/internal.js";
import { checkLaws } from "../support/documents.js";
import { resolve, SIX_METHODS } from "../support/edits.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { dump } from "../support/tree.js";

const BALANCED = [
  ...[
    "x",
    " ",
    "\n",
    "&amp;",
    "<!--c-->",
    "<img>",
    "<hr>",
    "<meta>",
    "<script>x</script>",
    "<input type=hidden>",
  ],
  ...["<i>x</i>", "<b>x</b>y", "<a href=3>x</a>", "<nobr>x</nobr>", "<p>x</p>", "<div>x</div>", "<h1>x</h1>"],
  ...["<li>x</li>", "<ul><li>x</ul>", "<tr><td>x</td></tr>", "<td>x</td>", "<table><tr><td>x</table>"],
  ...["<option>x</option>", "<button>x</button>", "<rt>x</rt>", "<svg><g/></svg>", "<pre>x</pre>"],
];
const balanced = (maxLength) =>
  fc.array(fc.constantFrom(...BALANCED), { minLength: 1, maxLength }).map((parts) => parts.join(""));

/** Balanced markup among tags that leave the parser in every kind of state. */
const starts = fc.constantFrom(
  "",
  "",
  "<head> </head> <script>x</script>\n<meta><!--c--><title>t</title>\r<link>\n",
);
const pages = fc
  .tuple(starts, balanced(2), soup(), balanced(5), soup(), balanced(3))
  .map((parts) => parts.join(""));

const place = fc.nat(1 << 20);
const calls = fc.oneof(
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom(...SIX_METHODS), fc.record({ element: place }), balanced(2)),
  },
  fc.tuple(fc.constant("removeElement"), fc.record({ node: place })),
);

/** Makes a call, and says whether it was refused, and whether it parsed any of the page again. */
function attempt(doc, [method, ...args]) {
  const resume = vi.spyOn(TextParser.prototype, "saveLeftovers");
  try {
    doc[method](...resolve(doc, args));
    return { refused: false, checked: resume.mock.calls.length > 0 };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { refused: true, checked: true };
  } finally {
    resume.mockRestore();
  }
}

function expectSameResults(pages, calls, withOffsets, cap) {
  const tally = new Tally({ strict: true });
  const property = fc.property(pages, fc.array(calls, { minLength: 1, maxLength: 5 }), (page, list) => {
    const quick = HTMLDocument.parse(page);
    // A document with a parser of the user's own takes no shortcuts.
    const full = HTMLDocument.parse(page, { parser: parse });
    if (withOffsets) quick.getText();
    for (const call of list) {
      const [first, second] = [attempt(quick, call), attempt(full, call)];
      tally.count("took no shortcut", first.checked);
      tally.count("the full check was passed over", !second.checked);
      expect([first.refused, quick.toHTML(), dump(quick)]).toEqual([
        second.refused,
        full.toHTML(),
        dump(full),
      ]);
    }
    checkLaws(quick);
  });
  fc.assert(property, runs(300));
  tally.expectAtMost({ "took no shortcut": cap, "the full check was passed over": 0.03 });
}

describe("an edit that takes a shortcut gives what the full check gives", () => {
  it.each([
    ["before offsets are asked for", false],
    ["while offsets follow the edits", true],
  ])("%s", (_, withOffsets) => expectSameResults(pages, calls, withOffsets, 0.8));

  it("when it removes the only text before a frameset", () => {
    const doc = HTMLDocument.parse("<div><p>x</p><span></span></div><frameset><frame></frameset>");
    expect(attempt(doc, ["removeElement", doc.querySelector("p")]).checked).toBe(true);
    checkLaws(doc);
  });

  it("when it unwraps a text", () => {
    const name = fc.constantFrom("span", "span", "b", "a", "p", "pre", "li", "td", "svg", "noscript");
    const text = fc.constantFrom("x", "x", " ", "\n", "\r", "&am", "p;", "<", "b>");
    const wrapped = fc.tuple(name, text).map(([tag, inner]) => `<${tag}>${inner}</${tag}>`);
    const part = fc.oneof(
      { weight: 4, arbitrary: wrapped },
      text,
      name.map((tag) => `<${tag}>`),
    );
    const page = fc.array(part, { minLength: 6 }).map((parts) => `x${parts.join("")}`);
    expectSameResults(
      page,
      fc.tuple(fc.constant("unwrapElement"), fc.record({ element: place })),
      false,
      0.8,
    );
  });
});
