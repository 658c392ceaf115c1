import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { useBrowserPage } from "../support/browser-page.js";
import { browserDumps, COPY } from "../support/browser-tree.js";
import { describeWithChromium } from "../support/chromium.js";
import { withoutDepartures } from "../support/chromium-departures.js";
import { refusalOf } from "../support/documents.js";
import { SIX_METHODS } from "../support/edits.js";
import { runs } from "../support/runs.js";
import { soupTokens } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { dump } from "../support/tree.js";

const PUSHED_OUT = "<table>a<i id=t>b</i><tr><td>c</table>";

/** Each has one element with the id "t". */
const CONTEXTS = [
  "a<div id=t>b</div>c",
  "<p id=t>a<p>b",
  "<p>a<b id=t>b</b>c</p>",
  "<p><b>a<p id=t>b<p>c",
  "<a href=1>a<span id=t>b</span></a>",
  "<ul><li id=t>a<li>b</ul>",
  "<dl id=t><dt>a<dd>b</dl>",
  "<h1 id=t>a</h1>",
  "<button>a<i id=t>b</i></button>",
  "<form><div id=t>a</div></form>",
  "<table id=t><tr><td>a</table>",
  "<table><tbody id=t><tr><td>a</table>",
  "<table><tr id=t><td>a<tr><td>b</table>",
  "<table><tr><td id=t>a<td>b</table>",
  "<table><caption id=t>a</caption><colgroup></table>",
  "<table><colgroup id=t><col></table>",
  "<select id=t><option>a</select>",
  "<select><option id=t>a<option>b</select>",
  "<svg><g id=t><path/></g></svg>",
  "<svg><foreignObject id=t>a</foreignObject></svg>",
  "<math><mi id=t>a</mi></math>",
  "<textarea id=t>a</textarea>",
  "<title id=t>a</title>b",
  "<head id=t><meta></head>b",
  "<body id=t>a",
  "<b>a<div id=t>b</b>c</div>",
  PUSHED_OUT,
];

// Sent as text, so that no compiler helper leaks into the page.
const EDIT_AND_SERIALIZE = `(cases) => cases.map(([page, method, markup]) => {
  const doc = new DOMParser().parseFromString(page, "text/html");
  const target = doc.getElementById("t");
  const place = { insertAfterStart: "afterbegin", insertBeforeEnd: "beforeend", insertBeforeStart: "beforebegin", insertAfterEnd: "afterend" }[method];
  if (place) target.insertAdjacentHTML(place, markup);
  else target[method === "setInnerHTML" ? "innerHTML" : "outerHTML"] = markup;
  // The DOM keeps new text apart from the text beside it, which no parsed tree does.
  doc.normalize();
  const edited = (${COPY})(doc);
  // A serializer does not guard the newline that a parser drops.
  for (const { firstChild } of doc.querySelectorAll("pre, textarea, listing")) {
    if (firstChild?.nodeType === 3 && firstChild.data[0] === "\\n" && firstChild.parentNode instanceof HTMLElement) firstChild.data = "\\n" + firstChild.data;
  }
  return { edited, input: "<!DOCTYPE html>" + doc.documentElement.outerHTML };
})`;

/**
 * Tokens that Chromium's parser reads otherwise than ours, which is no matter of editing. They are left out
 * wherever they stand, since a reload may find them in another place than the edit did: an instruction, a null
 * character, and an input in markup for a select, which the standard drops and Chromium keeps.
 */
const isReadOtherwise = (token, source) =>
  /<\?|\0/.test(token) || (token.startsWith("<input") && source.includes("<select"));

/**
 * Markup with a `noscript` is written as it is given, since its tags decide what a browser with scripts hides. Chromium's
 * serializer moves one that a table has pushed out, and one that stands for a body it puts after an empty head.
 */
const isMovedNoscript = (token, before, source) =>
  token.startsWith("<noscript") &&
  (source.includes("<body id") || before.some((it) => it.startsWith("<table")));

const editsInside = (method) => /^setInner|AfterStart|BeforeEnd/.test(method);

/** The markup without what Chromium's parser is known to read against the standard, at the place of the edit. */
function withoutDeparturesAt(source, method, input) {
  const target = HTMLDocument.parse(source).getElement("t");
  const { name, namespace } = editsInside(method) ? target : target.parentNode;
  const context = namespace.endsWith("xhtml") ? name : { name, namespace };
  return withoutDepartures({ input, context }).input;
}

describeWithChromium("the six edit methods", () => {
  const run = useBrowserPage();

  it("give what Chromium's give, after a reload", async () => {
    const markup = soupTokens().map((tokens) => tokens.slice(0, 5));
    const contexts = fc.constantFrom(...CONTEXTS).map((context) => `<!DOCTYPE html>${context}`);
    const calls = fc.tuple(contexts, fc.constantFrom(...SIX_METHODS), markup);
    const [refused, rewritten, besideTable] = [1, 2, 3].map(() => new Tally({ strict: true }));
    // It takes many calls to tell how seldom they are refused. Chromium judges a fifth, and all in the hardest place.
    const cases = fc.sample(calls, runs(4800)).flatMap(([source, method, tokens], index) => {
      const isJudged = index % 5 === 0 || source.endsWith(PUSHED_OUT);
      const kept = tokens.filter(
        (token, at) =>
          !isReadOtherwise(token, source) && !isMovedNoscript(token, tokens.slice(0, at), source),
      );
      const html = isJudged ? withoutDeparturesAt(source, method, kept.join("")) : kept.join("");
      if (isJudged) rewritten.count("tokens left out", kept.length < tokens.length);
      if (isJudged) rewritten.count("rewritten for the place", html !== kept.join(""));
      const doc = HTMLDocument.parse(source);
      const edit = () => doc[method](doc.getElement("t"), html);
      if (!refused.refuses("edit", edit)) return isJudged ? [{ call: [source, method, html], doc }] : [];
      // Now and then a reload would turn inserted markup into text.
      expect(refusalOf(doc, edit)).toBe("inexpressible-edit");
      return [];
    });
    const results = await run(
      EDIT_AND_SERIALIZE,
      cases.map(({ call }) => call),
    );
    const reloaded = await browserDumps(
      run,
      results.map(({ input }) => ({ input })),
    );
    const differing = cases.filter(({ call: [source, method, html], doc }, index) => {
      // Markup can say more than a serializer writes, such as a link in a link by way of a table.
      const expressed =
        dump(doc) === dump(results[index].edited) && dump(HTMLDocument.parse(doc.toHTML())) === dump(doc);
      const differs = dump(doc) !== reloaded[index] && !expressed;
      // Inside the element, only a form is read otherwise: while a table is open, it stays empty.
      if (source.endsWith(PUSHED_OUT) && (html.includes("<form") || !editsInside(method))) {
        // The markup must stand at the element's tags, inside the table, which then keeps some of it, such as white
        // space. Chromium's serialization has it before the table.
        const readsBack = dump(HTMLDocument.parse(doc.toHTML())) === dump(doc);
        if (besideTable.count("read as part of the table", differs && readsBack)) return false;
      }
      return differs;
    });
    expect(differing.map(({ call }) => call)).toEqual([]);
    refused.expectAtMost(0.005);
    rewritten.expectAtMost({ "tokens left out": 0.15, "rewritten for the place": 0.18 });
    besideTable.expectAtMost(0.25);
  });
});
