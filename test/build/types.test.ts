import { describe, expect, it } from "vitest";
import { errorsOf, typeCheck } from "./compiler.js";

const PREAMBLE = [
  'import { type Content, html, lazy, type Markup, type MarkupOf, raw, tags } from "tagwright/build";',
  "const { a, b, body, br, button, circle, div, h1, head, iframe, img, input, li, link, math, mi } = tags;",
  "const { noscript, option, p, script, select, source, span, style, svg, table, tbody, td } = tags;",
  "const { template, title, tr, ul, video } = tags;",
  "declare const items: string[], flag: boolean, content: Content, markup: Markup;",
].join(" ");

const VALID = [
  'div({ class: "x" }, h1("Title"), ul(items.map((item) => li(item))));',
  'p("a", 1, null, undefined, flag && b("c"), new Set([span(), "d"]), [[br()]]);',
  "ul(flag && li(), flag ? null : [li()], items[0] && li());",
  'a({ href: "/a.pdf", download: true }); a({ download: "b.pdf" }); iframe({ sandbox: true });',
  'input({ type: "text", checked: true, disabled: flag, size: 3, name: flag ? "a" : undefined });',
  'div({ "data-id": 1, "aria-hidden": flag, draggable: flag, hidden: "until-found", role: "note" });',
  'img({ src: "a.png", alt: "", crossorigin: true });',
  'svg({ viewBox: "0 0 1 1" }, title("t"), circle({ r: 1, "stroke-width": 2 }), a({ href: "#" }, circle()));',
  'tags.linearGradient({ gradientUnits: "userSpaceOnUse" });',
  'p(svg(), math(mi("x")));',
  'p(tags["user-card"]({ anything: 1, open: true }, b("x")));',
  "table(tr(td())); table(tbody(tr()));",
  'div(a({ href: "/" }, h1("x"), p("y"), "z")); p(a("x", b("y"), [span()])); p(a());',
  'p(video(source({ src: "a" }), "text")); head(noscript(link(), style("a {}")));',
  `html\`<input size=\${1} checked=\${flag}>\${items}\`;`,
  "p(a(tags.ins(b(), span()), tags.del(br()), flag ? b() : span(), items.map((item) => b(item))));",
  "select(option()); template(td(), li());",
  'script(raw("go()")); button({ onclick: raw("go()") }); iframe({ srcdoc: p() });',
  'ul(raw("<li>"), html`<li>`, lazy(() => items.map((item) => li(item))), markup);',
  'div(content); p(a(content)); { const any: Content[] = [p(), "a", [1, null]]; const one: Markup = p(); }',
  '{ const item = (text: string): MarkupOf<"li"> => li(text); ul(items.map(item)); }',
  'tags.html({ lang: "en" }, head(title("t")), body());',
];

const INVALID = {
  "h1(div());": /MarkupOf<"div">.*H1Children/s,
  'h1("a", [[div()]]);': /"div"/,
  "ul(p());": /MarkupOf<"p">.*UlChildren/s,
  "a({ href: true });": /true/,
  'ul("text");': /"text"/,
  "ul(items);": /string\[\]/,
  'img({ src: "a" }, "text");': /Expected 1 arguments, but got 2/,
  'br("text");': /BrAttributes/,
  "br(b());": /BrAttributes/,
  'img({ alt: "" });': /Property 'src' is missing/,
  "img();": /Expected 1 arguments, but got 0/,
  "img({ src: undefined });": /undefined/,
  'div({ clas: "x" });': /'clas' does not exist in type 'DivAttributes/,
  'div({ href: "x" });': /'href' does not exist/,
  'input({ type: "txet" });': /"txet".*"button" \| "checkbox"/,
  'input({ checked: "yes" });': /"yes"/,
  'div("a", { id: "b" });': /'id' does not exist/,
  "div(new Date());": /Date/,
  "p(a(div()));": /"div"/,
  'p(tags["user-card"](div()));': /"div"/,
  "p(a(tags.ins(b(), div()), span()));": /"div"/,
  "a(a());": /"a"/,
  "div(circle());": /"svg:circle"/,
  "div(a(circle()));": /"svg:circle"/,
  "svg(p());": /"p"/,
  "div(td());": /"td"/,
  "tags.html(p());": /"p"/,
  "title(b());": /"b"/,
  'script("go()");': /CodeChild/,
  'button({ onclick: "go()" });': /Raw/,
  'iframe({ srcdoc: "<p>" });': /Markup/,
  "tags.dvi();": /'dvi' does not exist/,
  "html`${{ a: 1 }}`;": /'a' does not exist/,
};

describe("the types of tags", () => {
  it("accept valid markup", () => {
    expect(Object.entries(errorsOf(PREAMBLE, VALID)).filter(([, error]) => error !== null)).toEqual([]);
  });

  it("reject invalid markup, and say what is wrong", () => {
    const expected = Object.entries(INVALID).map(([code, message]) => [code, expect.stringMatching(message)]);
    expect(errorsOf(PREAMBLE, Object.keys(INVALID))).toEqual(Object.fromEntries(expected));
  });

  it("take little more work for a page of 500 calls than for none", () => {
    const section = (n) =>
      `div({ id: "s${n}" }, h1("T"), p(a({ href: "/${n}" }, b("x")), img({ src: "i" })), ul(li(span(${n})), li())),`;
    const page = `body(${Array.from({ length: 50 }, (_, n) => section(n)).join("\n")});`;
    const [empty, full] = ["", page].map((code) => {
      const { errors, stdout } = typeCheck({ "page.ts": `${PREAMBLE}\n${code}` }, [
        "--diagnostics",
        "--singleThreaded",
      ]);
      expect(errors).toEqual([]);
      return Number(/Instantiations: +(\d+)/.exec(stdout)[1]);
    });
    expect(full - empty).toBeLessThan(20_000);
  });
});
