import { describe, expect, it } from "vitest";
import { DTD } from "../../../src/dtd/dtd.js";
import { sketch, treeOf } from "../../support/tree.js";

const under = (declarations, input) =>
  sketch(treeOf(input, { dtd: DTD.get("html5").extend(declarations), context: "body" }));

describe("extending html5", () => {
  it("makes a custom element empty", () => {
    expect(under("<!ELEMENT x-icon - O EMPTY>", "<p><x-icon>a")).toBe('p(x-icon "a")');
  });

  it("makes it raw text, with or without references", () => {
    expect(under("<!ELEMENT x-1 - - CDATA>", "<x-1><b>&lt;</X-1>a")).toBe('x-1("<b>&lt;") "a"');
    expect(under("<!ELEMENT x-1 - - RCDATA>", "<x-1><b>&lt;</x-1>a")).toBe('x-1("<b><") "a"');
  });

  it.each([
    "<!ELEMENT x-card - - (%flow;)*><?tagwright block x-card>",
    "<?tagwright block x-card>",
    "<?tagwright like x-card : section>",
  ])("makes it a block: %s", (declarations) => {
    expect(under(declarations, "<p>a<x-card><p>b</x-card>c")).toBe('p("a") x-card(p("b")) "c"');
  });

  it.each(["(%flow;)*", "(#PCDATA|b)*", "ANY"])(
    "makes it end itself like a list item, with content %s",
    (model) => {
      const declarations = `<!ELEMENT x-item - O ${model}>`;
      expect(under(declarations, "<x-item>a<x-item><b>b<x-item>c")).toBe(
        'x-item("a") x-item(b("b")) x-item(b("c"))',
      );
    },
  );

  it("lets such items nest inside a list of their own", () => {
    const declarations = "<!ELEMENT x-list - - (x-item|x-term)*><!ELEMENT (x-item|x-term) - O (%flow;)*>";
    expect(
      under(declarations, "<x-list><x-term>a<x-item><x-list><x-item>b</x-list><x-y></x-y><x-item>c</x-list>"),
    ).toBe('x-list(x-term("a") x-item(x-list(x-item("b")) x-y) x-item("c"))');
  });

  it("implies a required start tag", () => {
    const declarations = "<!ELEMENT x-tabs - - (x-tab+)><!ELEMENT x-tab O O (%phrasing;)*>";
    expect(under(declarations, "<x-tabs>a<x-tab>b</x-tabs>")).toBe('x-tabs(x-tab("a") x-tab("b"))');
  });

  it("lets a paragraph hold what its new model names", () => {
    expect(under("<!ELEMENT p - O (%phrasing;|div)*>", "<p>a<div>b</div><ul>")).toBe('p("a" div("b")) ul');
  });

  it("stops implying an end tag that may no longer be left out", () => {
    expect(under("<!ELEMENT li - - (%flow;)*>", "<li>a<li>b")).toBe('li("a" li("b"))');
  });

  it("keeps in a table what its new model names", () => {
    const declarations = "<!ELEMENT tbody O O (tr|x-rows)*>";
    expect(under(declarations, "<table><tbody><x-rows></x-rows><x-other>")).toBe(
      "x-other table(tbody(x-rows))",
    );
  });

  it("makes it formatting that is reopened", () => {
    expect(under("<?tagwright reopens x-hi>", "<p><x-hi>a<p>b")).toBe('p(x-hi("a")) p(x-hi("b"))');
  });

  it("takes an element out of a rule", () => {
    expect(under("<?tagwright reopens -b>", "<p><b>a<p>b")).toBe('p(b("a")) p("b")');
  });

  it("adds an entity", () => {
    expect(under('<!ENTITY our.name CDATA "Acme">', "&our.name;")).toBe('"Acme"');
  });

  it("leaves html5 itself as it was", () => {
    under("<!ELEMENT x-icon - O EMPTY>", "<x-icon>");
    expect(sketch(treeOf("<x-icon>a", { context: "body" }))).toBe('x-icon("a")');
  });
});
