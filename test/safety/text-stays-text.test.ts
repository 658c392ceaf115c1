import { describe, expect, it } from "vitest";
import { html, raw } from "../../src/build/index.js";
import { HTMLDocument } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { expectAtEachDoor } from "../support/doors.js";
import { scratchFolder } from "../support/scratch.js";

const under = (dtd, fileName?) => ({ dtd, fileName, folder: scratchFolder() });
const AS_CODE = /would be read as template code/;

describe("Blade", () => {
  it.each([
    ["@json ($secret)", "&#64;json ($secret)"],
    ["ask @can", "ask &#64;can"],
    ["@mine\t($a)", "&#64;mine\t($a)"],
    ["ann@example.com", "ann@example.com"],
  ])("is given %j as text and as a value", async (text, spelled) => {
    await expectAtEachDoor("<p>old</p>", under("php"), ["text", "p", text], `<p>${spelled}</p>`);
    await expectAtEachDoor(
      "<p>old</p>",
      under("php"),
      ["attribute", "p", "id", text],
      `<p id="${spelled}">old</p>`,
    );
  });

  describe.each(["{{ $secret }}", "{!! $secret !!}", "@json($secret)", "@csrf"])("%s", (text) => {
    it.each(["script", "style"])("cannot be put in a %s", (name) =>
      expectAtEachDoor(`<${name}>{{ $a }}</${name}>`, under("php"), ["text", name, text], AS_CODE),
    );

    it("cannot be put in a comment", () => {
      const doc = HTMLDocument.parseFragment("<!-- {{ $a }} -->", { dtd: "php" });
      expect(() => doc.setText(doc.firstChild, text)).toThrow(AS_CODE);
      const comments = (comment) => Object.assign(comment, { text });
      expect(() => new HTMLRewriter({ dtd: "php" }).onDocument({ comments }).transform("<!-- -->")).toThrow(
        AS_CODE,
      );
    });
  });

  it.each([
    [
      "<input @checked ($a->b) name=x>",
      ["attribute", "input", "name", "y"],
      "<input @checked ($a->b) name=y>",
    ],
    ["<a @mine\t ($a->b)>", ["attribute", "a", "id", "y"], '<a id="y" @mine\t ($a->b)>'],
    [`<p id="@lang ('a')">`, ["attribute", "p", "id", "x @lang ('a')"], `<p id="x @lang ('a')">`],
    ["<p>a @push ('x')</p><div>b @endpush</div>", ["remove", "p"], /(?:block|branch|instruction)/],
    ["@section('s')<p>a @stop", ["text", "p", "New"], /(?:block|branch|instruction)/],
    ["@section('s')<p>a @stop ", ["remove", "p"], /(?:block|branch|instruction)/],
    ["@section('s')<p>a @append\n", ["remove", "p"], /(?:block|branch|instruction)/],
    ["<div>@section('s')a @show</div><hr>", ["remove", "div"], "<hr>"],
  ])("has its directives read in %j", (source, edit, expected) =>
    expectAtEachDoor(source, under("php"), edit, expected),
  );

  it("is not seen in the prose of plain PHP", () => {
    const text = "Ask @ann (Oslo) or @bob ($5), or me@if (you like)";
    expect(HTMLDocument.parseFragment(text, { dtd: "php" }).firstChild.text).toBe(text);
  });

  it.each([
    ["{{ url('a') }}", "{{ url('a').$secret }}"],
    ["{{ f('}') }}", "{{ f('}').$secret }}"],
    ["@json(f($a))", "@json(f($a).$secret)"],
    ["<?= $a->b ?>", "<?= $a->secret ?>"],
    ["@{{ $secret }}", "{{ $secret }}"],
    ["@@json($secret)", "@json($secret)"],
    ["{{-- {{ $secret }} --}}", "{{ $secret }}"],
    ["@verbatim {{ $secret }} @endverbatim", "{{ $secret }}"],
  ])("does not take %s in a script as leave to write %s", (old, text) =>
    expectAtEachDoor(`<script>${old}</script>`, under("php"), ["text", "script", text], AS_CODE),
  );

  it.each(['{"@context":"https://schema.org"}', 'import("https://cdn/@foo/bar")'])(
    "keeps %s out of a script only in its own files",
    async (text) => {
      const edit = ["text", "script", text];
      await expectAtEachDoor("<script></script>", under("auto", "a.php"), edit, `<script>${text}</script>`);
      await expectAtEachDoor("<script></script>", under("auto", "a.blade.php"), edit, AS_CODE);
    },
  );

  it("leaves the words of CSS alone, and the code that a script had", async () => {
    const css = "@media print { a { color: red } }";
    await expectAtEachDoor("<style></style>", under("php"), ["text", "style", css], `<style>${css}</style>`);
    const doc = HTMLDocument.parseFragment("<script>a({{ $a }})</script>", { dtd: "php" });
    doc.setText(doc.firstChild, "b({{ $a }})");
    expect(doc.toHTML()).toBe("<script>b({{ $a }})</script>");
  });
});

describe("an engine that reads references first", () => {
  const VUE = '<div id=app><p v-if="a">old</p></div>';

  it.each([undefined, "auto", "html5", "vue", "jinja", "php"])("gets no {{ under %s", (dtd) =>
    expectAtEachDoor(VUE, under(dtd), ["text", "p", "{{ secret }}"], /(?:Vue or AngularJS|no way to escape)/),
  );

  it.each([
    ["<p>old</p><script>new Vue({ el: 'p' })</script>", ["text", "p", "{{ secret }}"]],
    ['<p>old</p><b @click="a">{{ msg }}</b>', ["text", "p", "{{ secret }}"]],
    ['<p>old</p><script src="https://unpkg.com/vue@3"></script>', ["text", "p", "{{ secret }}"]],
    ['<p V-IF="a">old</p>', ["text", "p", "{{ secret }}"]],
    ["<body ng-app><p>old</p>", ["attribute", "p", "title", "{{ secret }}"]],
  ])("is seen in %s", (source, edit) => expectAtEachDoor(source, under("html5"), edit, /Vue or AngularJS/));

  it.each(["http://xmlns.jcp.org/jsf/html", "jakarta.faces.html"])(
    "gets no #{ in a page of JSF, %s",
    (uri) => {
      const page = `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:h="${uri}"><body><p>old</p></body></html>`;
      return expectAtEachDoor(page, under("auto"), ["text", "p", "#{secret}"], /JSF/);
    },
  );

  it("gets no {{ from two texts that meet", () => {
    const doc = HTMLDocument.parseFragment("<p>{<b></b>{ secret }}</p>", { dtd: "vue" });
    expect(() => doc.removeElement(doc.querySelector("b"))).toThrow(/template code/);
  });

  it.each([
    "",
    "Use the v-if directive, or ng-app.",
    '<code>&lt;b v-if="a"></code>',
    '<b x-data @click="a"></b>',
  ])("does not keep {{ out of a plain page with %j", (rest) =>
    expectAtEachDoor(`<p>old</p>${rest}`, under("html5"), ["text", "p", "{{ a }}"], `<p>{{ a }}</p>${rest}`),
  );
});

describe("a compiler reads the content of an iframe", () => {
  it.each(["vue", "angular"])("so %s gets no {{ there", (dtd) =>
    expectAtEachDoor("<iframe></iframe>", under(dtd), ["text", "iframe", "{{ secret }}"], AS_CODE),
  );

  it("so text is escaped there", () =>
    expectAtEachDoor(
      "<iframe></iframe>",
      under("svelte"),
      ["text", "iframe", "<b>{secret}"],
      "<iframe>&lt;b&gt;&#123;secret}</iframe>",
    ));
});

describe("a file with no code yet, under auto", () => {
  it.each([
    ["{{ 7*7 }}", "&#123;&#123; 7*7 }}"],
    ["{% include 'secret' %}", "&#123;% include 'secret' %}"],
    ["#{a} [% a %] @if (a)", "#&#123;a} &#91;% a %] &#64;if (a)"],
  ])("gets %j with references", async (text, spelled) => {
    await expectAtEachDoor("<p>old</p>", under("auto", "a.html"), ["text", "p", text], `<p>${spelled}</p>`);
    await expectAtEachDoor(
      "<p>old</p>",
      under("auto", "a.html"),
      ["attribute", "p", "id", text],
      `<p id="${spelled}">old</p>`,
    );
  });

  it.each(["@handle", "a({ b: 1 })"])("gets the value %j as it is", (value) =>
    expectAtEachDoor("<p>", under("auto", "a.html"), ["attribute", "p", "id", value], `<p id="${value}">`),
  );

  it.each(["{!! $s !!}", "@json($s)", "@csrf", "@Model.Secret", "{$s}", "[% s %]"])(
    "and with no name, gets no %s in a script",
    (text) => expectAtEachDoor("<script></script>", { dtd: "auto" }, ["text", "script", text], AS_CODE),
  );

  it.each(["@media print { a { b: c } }", 'function a(){$("b@c.org")}'])("but gets %s there", (text) =>
    expectAtEachDoor("<style></style>", { dtd: "auto" }, ["text", "style", text], `<style>${text}</style>`),
  );

  it("gets a mark's value with references", () => {
    const doc = HTMLDocument.parseFragment("<p>ab</p>", { dtd: "auto", fileName: "a.html" });
    doc.setCharacterAttributes(0, 1, { a: { href: "{{ a }}" } });
    expect(doc.toHTML()).toBe('<p><a href="&#123;&#123; a }}">a</a>b</p>');
  });

  describe("that is XML", () => {
    const XHTML = '<html xmlns="http://www.w3.org/1999/xhtml"><body><p>old</p></body></html>';

    it.each([
      ["a.xml", "<a><p>old</p></a>", "{{ a }} {% b %} {c}", "&#123;{ a }} &#123;% b %} {c}"],
      ["a.html", "<?xml version='1.0'?><a><p>old</p></a>", "{{ a }}", "&#123;&#123; a }}"],
      ["a.xhtml", XHTML, "{{ a }}", "&#123;&#123; a }}"],
    ])("%s gets references too", async (name, source, text, spelled) => {
      const options = under("auto", name);
      await expectAtEachDoor(source, options, ["text", "p", text], source.replace("old", spelled));
      await expectAtEachDoor(
        source,
        options,
        ["attribute", "p", "id", text],
        source.replace("<p", `<p id="${spelled}"`),
      );
    });

    it("gets no code in a CDATA section", () => {
      const [source, options] = ["<a><![CDATA[old text]]></a>", { dtd: "auto", fileName: "a.xml" }];
      const doc = HTMLDocument.parse(source, options);
      expect(() => doc.setText(doc.querySelector("a"), "old {{ a }}")).toThrow(/name the DTD "xml"/);
      const text = (chunk) => void chunk.replace(chunk.text && "old {{ a }}");
      expect(() => new HTMLRewriter(options).on("a", { text }).transform(source)).toThrow(AS_CODE);
    });

    it("gets no {{ if Vue compiles it", () =>
      expectAtEachDoor(
        XHTML.replace("<p", '<p v-if="a"'),
        { dtd: "auto", fileName: "a.xhtml" },
        ["text", "p", "{{ a }}"],
        /Vue/,
      ));

    it("gets it as it is if the DTD was named", () =>
      expectAtEachDoor("<p>old</p>", under("xml"), ["text", "p", "{{ a }}"], "<p>{{ a }}</p>"));
  });

  it("gets no code in a script, or from the builder", async () => {
    await expectAtEachDoor(
      "<script></script>",
      under("auto", "a.html"),
      ["text", "script", "{{ {}.x or 7*7 }}"],
      AS_CODE,
    );
    const doc = HTMLDocument.parse("<p>", { dtd: "auto" });
    expect(() => doc.insertBeforeEnd(doc.body, html`<b>${"{{ a }}"}</b>`)).toThrow(/template code/);
  });
});

describe("content stays under its directive", () => {
  it.each([
    ["vue", "<div v-pre>{{ 7*7 }}</div>"],
    ["vue", '<div v-if="isAdmin"><p>secret</p></div>'],
    ["vue", '<div v-for="a in b">a</div>'],
    ["html5", '<div v-if="isAdmin">secret</div>'],
    ["angular", '<div *ngIf="isAdmin">secret</div>'],
    ["angular", "<div ngNonBindable>{{ 7*7 }}</div>"],
    ["html5", '<div th:if="isAdmin">secret</div>'],
  ])("under %s, %s is not unwrapped", (dtd, source) =>
    expectAtEachDoor(source, { dtd }, ["unwrap", "div"], /would leave the/),
  );

  it.each(["moveElement", "cloneElement"])("%s takes nothing out of a v-pre", (method) => {
    const doc = HTMLDocument.parseFragment("<div v-pre><p><b>{{ 7*7 }}</b></p></div><main></main>", {
      dtd: "vue",
    });
    expect(() => doc[method](doc.querySelector("b"), doc.querySelector("main"))).toThrow(/leave the v-pre/);
  });
});

it.each([
  ["vue", '<p v-html="a">old</p>', ["text", "p", "new"], /replaces the content/],
  ["angular", '<p [innerHTML]="a"></p>', ["append", "p", "<b></b>"], /replaces the content/],
  ["svelte", "<p id=a {...rest}></p>", ["attribute", "p", "id", "b"], /may override/],
])("under %s, %s refuses %j, which would have no effect", (dtd, source, edit, why) =>
  expectAtEachDoor(source, under(dtd), edit, why),
);

describe("code stays code", () => {
  const IMAGE = '<img src="{{ photo.url }}"><a href="/">Hi {{ name }}</a>';
  const open = () => {
    const doc = HTMLDocument.parseFragment(IMAGE, { dtd: "jinja" });
    return [doc, ...doc.childNodes];
  };

  it("in a value that is copied within its tag", () =>
    expectAtEachDoor(
      IMAGE,
      under("jinja"),
      ["attribute", "img", "data-src", "{{ photo.url }}"],
      IMAGE.replace('">', '" data-src="{{ photo.url }}">'),
    ));

  it("in a value whose old attribute has been removed", () => {
    const [doc, image] = open();
    const url = image.getAttribute("src");
    doc.removeAttribute(image, "src");
    doc.setAttribute(image, "data-src", url);
    expect(doc.toHTML()).toBe(IMAGE.replace("src", "data-src"));
  });

  it("from another tag only as raw()", () => {
    const [doc, image, link] = open();
    expect(() => doc.setAttribute(link, "href", image.getAttribute("src"))).toThrow(/from another tag/);
    doc.setAttribute(link, "href", raw(image.getAttribute("src")));
    expect(link.getAttribute("href")).toBe("{{ photo.url }}");
  });

  it("and is not lost by setting a text that was read without it", () => {
    const [doc, , link] = open();
    expect(() => doc.setText(link, `${link.textContent}!`)).toThrow(/read without this code/);
    doc.setText(link, "Bye");
    expect(link.outerHTML).toBe('<a href="/">Bye</a>');
  });
});

it("a brace before a statement is escaped, also if no }} follows to close what it would open", () => {
  const doc = HTMLDocument.parse("<p>{% if a %}one{% endif %}</p>", { dtd: "jinja" });
  doc.setText(doc.querySelector("p").childNodes[1], "{");
  expect(doc.toHTML()).toBe("<p>{% if a %}&#123;{% endif %}</p>");
});
