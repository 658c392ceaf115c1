import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { html, raw, tags } from "../../src/build/index.js";
import { DTD } from "../../src/dtd/index.js";
import { refusalOf } from "./refusal.js";

const { a, b, br, button, circle, div, h1, iframe, img, input, li, p, pre, script, style, svg } = tags;
const { textarea, title, ul } = tags;

describe("tags", () => {
  it("nest as the calls do", () => {
    const markup = div({ class: "x" }, h1("Title"), ul(["a", "b"].map((item) => li(item))));
    expect(String(markup)).toBe('<div class="x"><h1>Title</h1><ul><li>a</li><li>b</li></ul></div>');
  });

  it("have a function for every element of the DTD", () => {
    const dtd = DTD.get("html5");
    const covered = new Set(Object.keys(tags).map((key) => dtd.getElement(key)));
    expect(dtd.elements.filter((element) => !covered.has(element)).map(({ name }) => name)).toEqual([
      "custom-element",
    ]);
  });

  it("take numbers and nested iterables, and skip null, undefined and false", () => {
    function* letters() {
      yield* ["x", new Set(["y", ["z"]])];
    }
    const markup = p(null, 0, undefined, 1n, false, letters(), "");
    expect([String(markup), String(markup)]).toEqual(["<p>01xyz</p>", "<p>01xyz</p>"]);
  });

  it("escape text", () => {
    expect(String(p('<b> &amp; "q"\r'))).toBe('<p>&lt;b&gt; &amp;amp; "q"&#13;</p>');
  });

  it("write no end tag for an empty element, and refuse children of one", () => {
    expect(String(p(br(), img({ src: "a.png" }, null)))).toBe('<p><br><img src="a.png"></p>');
    expect(refusalOf(() => br("x"))).toBe("empty-element");
  });

  it("keep the case of SVG names, and prefix those that HTML has too", () => {
    const link = tags["svg:a"]({ "xlink:href": "#a" }, circle({ r: 1 }));
    expect(String(svg({ viewBox: "0 0 1 1" }, tags.clipPath(), link))).toBe(
      '<svg viewBox="0 0 1 1"><clipPath></clipPath><a xlink:href="#a"><circle r="1"></circle></a></svg>',
    );
  });

  it("make a custom element of any valid name with a hyphen", () => {
    expect(String(tags["user-card"]({ size: 2 }, "<"))).toBe('<user-card size="2">&lt;</user-card>');
    expect([tags.dvi, tags.then, tags.constructor]).toEqual([undefined, undefined, undefined]);
  });

  it.each(["a-b onload=x", "a-b>", "-a", "A-b", "a-/"])("refuse the custom name %j", (name) => {
    expect(refusalOf(() => tags[name])).toBe("invalid-name");
  });

  it("keep a first line break where the parser would drop it", () => {
    expect(String(pre("", ["\nx"]))).toBe("<pre>\n\nx</pre>");
    expect(String(textarea("\n"))).toBe("<textarea>\n\n</textarea>");
    expect(String(pre("x\n"))).toBe("<pre>x\n</pre>");
  });

  it("refuse what cannot be written", () => {
    expect(refusalOf(() => p("a\0"))).toBe("unwritable-text");
    expect(refusalOf(() => p({ title: "\0" }))).toBe("unwritable-text");
    expect(refusalOf(() => tags.plaintext("x"))).toBe("unwritable-element");
  });

  it.each([[Promise.resolve("x")], [new Date(0)], [() => "x"], [Symbol("x")]])(
    "refuse %o as a child",
    (child) => {
      expect([refusalOf(() => p(child)), refusalOf(() => p("a", child))]).toEqual([
        "invalid-value",
        "invalid-value",
      ]);
    },
  );

  it("take the markup of another copy of the package, but not data that looks like markup", () => {
    const foreign = { [Symbol.for("tagwright.markup")]: true, toString: () => "<i>x</i>" };
    expect(String(p(foreign))).toBe("<p><i>x</i></p>");
    expect(b()[Symbol.for("tagwright.markup")]).toBe(true);
    expect(refusalOf(() => p("a", JSON.parse(JSON.stringify(b("x")))))).toBe("invalid-value");
  });

  it("nest 50,000 deep", () => {
    let markup = raw("x");
    for (let depth = 0; depth < 50_000; depth++) markup = div(markup);
    expect(String(markup)).toBe(`${"<div>".repeat(50_000)}x${"</div>".repeat(50_000)}`);
  });
});

describe("attributes", () => {
  it("are escaped", () => {
    expect(String(p({ title: `"'<>&\r\n` }))).toBe(`<p title="&quot;'&lt;&gt;&amp;&#13;\n"></p>`);
  });

  it("are bare when true, and left out when false, null or undefined", () => {
    const markup = input({ checked: true, disabled: false, name: null, id: undefined, value: "", size: 0 });
    expect(String(markup)).toBe('<input checked value="" size="0">');
  });

  it("spell a boolean out where HTML wants the word", () => {
    const markup = p({
      "aria-hidden": true,
      "aria-busy": false,
      draggable: true,
      spellcheck: false,
      "data-on": true,
    });
    expect(String(markup)).toBe(
      '<p aria-hidden="true" aria-busy="false" draggable="true" spellcheck="false" data-on></p>',
    );
  });

  it("come from any plain object", () => {
    expect(String(p(Object.assign(Object.create(null), { id: "a" })))).toBe('<p id="a"></p>');
    expect(String(p(runInNewContext('({ id: "a" })')))).toBe('<p id="a"></p>');
  });

  it.each(["", "a b", "a=b", 'a"', "a>", "a/", "a\n", "a\0"])("cannot be named %j", (name) => {
    expect(refusalOf(() => p({ [name]: "x" }))).toBe("invalid-name");
  });

  it.each([[{}], [["javascript:x"]], [() => "x"], [b("x")]])("cannot have the value %o", (href) => {
    expect(refusalOf(() => a({ href }))).toBe("invalid-value");
  });

  it("keep raw source, short of letting it end the value", () => {
    expect(String(p({ title: raw('&copy; "x"') }))).toBe('<p title="&copy; &quot;x&quot;"></p>');
  });
});

describe("code", () => {
  it.each([
    "javascript:go()",
    "JavaScript:go()",
    " \x01\x1fjavascript:go()",
    "java\tscr\nip\rt:go()",
    "vbscript:go()",
    "data:text/html,<p>",
    "DATA: application/xhtml+xml,",
  ])("cannot come from the URL %j", (url) => {
    const refusals = ["href", "HREF", "xlink:href", "src", "action", "formaction", "data", "to"].map((name) =>
      refusalOf(() => a({ [name]: url })),
    );
    expect(new Set(refusals)).toEqual(new Set(["unsafe-url"]));
  });

  it("cannot come from any step of an animation", () => {
    expect(refusalOf(() => tags.animate({ attributeName: "href", values: "/a; javascript:go()" }))).toBe(
      "unsafe-url",
    );
  });

  it.each([
    "/javascript:x",
    "https://example.com/?javascript:",
    "java script:x",
    "mailto:a@b",
    "data:image/png,",
  ])("is not seen in the URL %j", (href) => expect(String(a({ href }))).toBe(`<a href="${href}"></a>`));

  it("is not seen in text that is no URL", () => {
    expect(String(a({ title: "javascript: a guide" }))).toBe('<a title="javascript: a guide"></a>');
  });

  it("needs raw() in a handler and a script", () => {
    expect(refusalOf(() => button({ onclick: "go()" }))).toBe("unsafe-place");
    expect(refusalOf(() => button({ ONCLICK: "go()" }))).toBe("unsafe-place");
    expect(refusalOf(() => script("go()"))).toBe("unsafe-place");
    expect(refusalOf(() => script([html`${"go()"}`]))).toBe("unsafe-place");
    expect(refusalOf(() => tags["svg:script"]("go()"))).toBe("unsafe-place");
  });

  it("is written when it is raw", () => {
    expect(String(script(raw("if (a < b) go()")))).toBe("<script>if (a < b) go()</script>");
    expect(String(a({ href: raw("javascript:go()"), onclick: raw('go("a")') }))).toBe(
      '<a href="javascript:go()" onclick="go(&quot;a&quot;)"></a>',
    );
  });

  it("cannot come through srcdoc, which takes markup and escapes it once more", () => {
    expect(refusalOf(() => iframe({ srcdoc: "<p>" }))).toBe("unsafe-place");
    expect(String(iframe({ srcdoc: p("<") }))).toBe('<iframe srcdoc="&lt;p&gt;&amp;lt;&lt;/p&gt;"></iframe>');
  });
});

describe("elements that hold no tags", () => {
  it("write a style sheet as it stands", () => {
    const css = "a > b { & i { content: '&' } } @media (width < 9em) {}";
    expect(String(style(css))).toBe(`<style>${css}</style>`);
  });

  it.each([[["</style>"]], [["<img src=x>"]], [["<!--"]], [["<", "/style>"]], [["a\r"]]])(
    "refuse the style sheet %j, which some parser would read otherwise",
    (texts) => expect(refusalOf(() => style(texts))).toBe("unwritable-text"),
  );

  it("take markup in a title only if it is text", () => {
    expect(String(title("</title>", html` &ndash; ${"&"}`))).toBe(
      "<title>&lt;/title&gt; &ndash; &amp;</title>",
    );
    expect(refusalOf(() => textarea(textarea()))).toBe("invalid-value");
  });
});
