import rehypeAutolinkHeadings from "rehype-autolink-headings";
import rehypeExternalLinks from "rehype-external-links";
import rehypeParse from "rehype-parse";
import rehypeSlug from "rehype-slug";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, rehypeTagwright, toHast } from "../../src/interop/index.js";
import { pages } from "../support/pages.js";

const pipeline = (plugIns, options = { fragment: true }) =>
  unified().use(rehypeTagwright, options).use(plugIns);
const through = (source, transform, options?) =>
  String(pipeline([() => transform], options).processSync(source));
const elementsIn = (node) =>
  (node.children ?? []).flatMap((child) => (child.type === "element" ? [child, ...elementsIn(child)] : []));
const element = (tagName, children = [], properties = {}) => ({
  type: "element",
  tagName,
  properties,
  children,
});
const text = (value) => ({ type: "text", value });

describe("toHast", () => {
  it("gives what rehype-parse gives, positions included", () => {
    const source = `<!doctype html><html><head></head><body><!--c-->\r\n<p class=" a  b" hidden data-a-b=1 tabindex=02 style="a:b" constructor=x>a&amp;</p>
<input accept="a, b," checked=checked download><template><b>x</b></template><svg viewbox="0 1" stroke-dasharray="1,2 3"><use xlink:href="#a"></use></svg></body></html>`;
    const theirs = unified().use(rehypeParse).parse(source);
    delete elementsIn(theirs).find(({ content }) => content).content.position;
    expect(toHast(HTMLDocument.parse(source))).toEqual(theirs);
  });
});

describe("the plug-in", () => {
  const THREE = [rehypeSlug, rehypeAutolinkHeadings, rehypeExternalLinks];

  it("runs slugs, heading links and external links", () => {
    const source = "<H1 class='a  b'>Caf&eacute;</H1>\r\n<P><A HREF=https://a.example rel=me>x</A>";
    expect(String(pipeline(THREE).processSync(source))).toBe(
      `<H1 class='a  b' id="café"><a aria-hidden="true" tabindex="-1" href="#café"><span class="icon icon-link"></span></a>Caf&eacute;</H1>\r\n<P><A HREF=https://a.example rel=nofollow>x</A>`,
    );
  });

  it.each(["wrap", "append", "before", "after"])("gives rehype's tree for the behaviour %s", (behavior) => {
    const plugIns = [rehypeSlug, [rehypeAutolinkHeadings, { behavior }]];
    const source = "<h2>A <B>b</B></h2><p>c<h2>A b</h2>";
    const plain = unified().use(rehypeParse, { fragment: true }).use(rehypeStringify);
    const output = String(pipeline(plugIns).processSync(source));
    expect(String(plain().processSync(output))).toBe(String(plain().use(plugIns).processSync(source)));
    expect(output).toContain("A <B>b</B>");
  });

  it.each(pages.filter((_, at) => at % 86 === 0))("gives rehype's tree on $name", (page) => {
    const plain = unified().use(rehypeParse).use(rehypeStringify);
    const normal = (source) => String(plain().processSync(source));
    const output = String(pipeline(THREE, {}).processSync(page.text()));
    expect(normal(normal(output)) === normal(String(plain().use(THREE).processSync(page.text())))).toBe(true);
  });

  it("respells no attribute that has not changed", () => {
    const tag = `<input CLASS=" a\tb " classname=c checked=CHECKED width=010 accept=a,b data-1-a style='a : b' constructor=1`;
    const change = (tree) =>
      void Object.assign(tree.children[0].properties, {
        disabled: true,
        hidden: false,
        dataMyKey: 1,
        rel: ["x", "y"],
      });
    expect(through(`${tag}>`, change)).toBe(`${tag} disabled="" data-my-key="1" rel="x y">`);
    expect(
      through("<p class='a\n b' hidden>", ({ children: [{ properties }] }) => {
        properties.className.push("c");
        properties.hidden = undefined;
      }),
    ).toBe("<p class='a\n b c'>");
  });

  it("knows SVG's properties", () => {
    const add = (tree) =>
      void tree.children.push(element("svg", [element("path", [], { strokeWidth: 2 })], { viewBox: "0 1" }));
    expect(through("<br>", add)).toBe('<br><svg viewBox="0 1"><path stroke-width="2"></path></svg>');
  });

  const LIST = "<!DOCTYPE HTML><table><tr><TD>&#65;</table><UL><li>a<li CLASS=b>b</UL></body>\n";
  const withoutPositions = (tree) =>
    JSON.parse(JSON.stringify(tree, (key, value) => (key === "position" ? undefined : value)));
  it.each([structuredClone, withoutPositions, (tree) => ({ type: "root", children: tree.children })])(
    "takes a new tree from %s",
    (copy) => {
      expect(through(LIST, copy, {})).toBe(LIST);
      const change = (tree) => {
        const clone = copy(tree);
        elementsIn(clone)
          .find(({ tagName }) => tagName === "ul")
          .children.reverse()[0].properties.id = "c";
        return clone;
      };
      const output = through(LIST, change, {});
      expect(output.replace('class="b" id="c">b</li>', 'CLASS=b id="c">b')).toBe(
        LIST.replace("<li>a<li CLASS=b>b", '<li CLASS=b id="c">b<li>a'),
      );
    },
  );

  it("keeps the spelling of a text that is cut up", () => {
    const mark = ({ children: [p] }) => {
      p.children = p.children[0].value
        .split(/(b)/)
        .map((part) => (part === "b" ? element("mark", [text(part)]) : text(part)));
    };
    expect(through("<p>&eacute;\r\nb &#38;\r\nb &nbsp;</p>", mark)).toBe(
      "<p>&eacute;\r\n<mark>b</mark> &#38;\r\n<mark>b</mark> &nbsp;</p>",
    );
  });

  it("writes a node that stands in two places twice", () => {
    expect(through("<B>&#65;</B>", (tree) => void tree.children.push(tree.children[0]))).toBe(
      "<B>&#65;</B><B>&#65;</B>",
    );
  });

  it("writes raw nodes as text, unless markup is allowed", () => {
    const add = (value) => (tree) => void tree.children.push({ type: "raw", value });
    const allowed = { fragment: true, allowDangerousHtml: true };
    expect(through("<br>", add("<b>x</b>"))).toBe("<br>&lt;b&gt;x&lt;/b&gt;");
    expect(through("<br>", add("<b>x</b>"), allowed)).toBe("<br><b>x</b>");
    expect(() => through("<br>", add("<div>"), allowed)).toThrow(/not balanced/);
  });

  it("keeps a template's code, and picks its DTD by the file's name", () => {
    const value = `{% if a %}<h1 class="x {{ y }}">Hi {{ name }}</h1>{% endif %}`;
    const file = pipeline([rehypeSlug], { dtd: "auto" }).processSync({ path: "a.njk", value });
    expect(String(file)).toBe(value.replace('}}">', '}}" id="hi-">'));
  });

  it("writes no empty id for a heading that is all code", () => {
    const process = (source) => String(pipeline([rehypeSlug], { dtd: "jinja" }).processSync(source));
    for (const source of ["<h1>{{ a }}</h1>", "<h1>{{ a }} {{ b }}</h1>"])
      expect(() => process(source)).toThrow(/the new id is empty/);
    expect(process("<h1 id=b>{{ a }}</h1>")).toBe("<h1 id=b>{{ a }}</h1>");
  });

  it("gives the text of bytes in any encoding as the file's string", () => {
    const text = "<meta charset=latin1><p>Caf\xe9";
    expect(String(pipeline([], {}).processSync(Buffer.from(text, "latin1")))).toBe(text);
  });

  it("gives bytes back in their encoding", () => {
    const bytes = (text) => Buffer.from(text, "latin1");
    const { value } = pipeline([rehypeSlug], {}).processSync(bytes("<meta charset=latin1><h1>Caf\xe9</h1>"));
    expect(Buffer.from(value)).toEqual(bytes('<meta charset=latin1><h1 id="caf\xe9">Caf\xe9</h1>'));
  });

  it("works in steps, and on files side by side", async () => {
    const processor = pipeline([rehypeSlug]);
    expect(processor.stringify(await processor.run(processor.parse("<H1>a</H1>")))).toBe('<H1 id="a">a</H1>');
    const files = await Promise.all(["<H1>b", "<H2>c"].map((source) => processor.process(source)));
    expect(files.map(String)).toEqual(['<H1 id="b">b', '<H2 id="c">c']);
    expect(() => processor.stringify({ type: "root", children: [] })).toThrow(/only what it has parsed/);
  });

  it("reads the processor's settings, and reports faults", () => {
    const file = unified()
      .data("settings", { fragment: true })
      .use(rehypeTagwright, { emitParseErrors: true })
      .processSync("a\n</div>");
    expect(file.messages).toMatchObject([{ ruleId: "stray-end-tag", line: 2, column: 1 }]);
  });
});

describe("applyTree with hast", () => {
  it("takes the tree or a copy of it, unless that may be out of date", () => {
    const doc = HTMLDocument.parseFragment("<P>a");
    const tree = toHast(doc);
    const [first, second] = [structuredClone(tree), structuredClone(tree)];
    first.children[0].children[0].value = "b";
    applyTree(doc, first);
    expect(doc.toHTML()).toBe("<P>b");
    toHast(doc);
    expect(() => applyTree(doc, second)).toThrow(expect.objectContaining({ code: "stale-tree" }));
  });
});

describe("plug-ins that change the kind of file", () => {
  it("put a page around a fragment", () => {
    const page = ({ children }) => ({
      type: "root",
      children: [
        { type: "doctype" },
        text("\n"),
        element(
          "html",
          [
            element("head", [element("title", [text("T")])]),
            text("\n"),
            element("body", children, { id: "b" }),
          ],
          { lang: "en" },
        ),
      ],
    });
    expect(String(pipeline([rehypeSlug, () => page]).processSync("<H1 a=b>&#65;</H1 >"))).toBe(
      '<!doctype html>\n<html lang="en"><head><title>T</title></head>\n<body id="b"><H1 a=b id="a">&#65;</H1 ></body></html>',
    );
  });

  it("get the encoding that they declare", async () => {
    const declare = async (tree) => {
      elementsIn(tree).find(({ tagName }) => tagName === "meta").properties.charSet = "utf-8";
    };
    const file = await pipeline([() => declare], {}).process(
      Buffer.from("<meta charset=latin1><P>caf\xe9", "latin1"),
    );
    expect(String(file)).toBe("<meta charset=utf-8><P>café");
  });
});
