import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DocumentParser, DTD, events, HTMLDocument, parse, validate } from "../../src/index.js";
import { runs } from "../support/runs.js";

/** The tree below the body, with code in «». */
function outline(dtd, source, options) {
  let text = "";
  const skips = ({ implied, name }) => implied && ["html", "head", "body"].includes(name);
  for (const event of events(source, { dtd, ...options })) {
    const attributes = [...(event.attributes ?? [])].map(([name, value]) => ` ${name}=${value}`).join("");
    if (event.type === "startTag" && !skips(event)) text += `<${event.name}${attributes}>`;
    else if (event.type === "endTag" && !skips(event)) text += "</>";
    else if (event.type === "text") text += event.text;
    else if (event.type === "comment") text += `<!${event.text}>`;
    else if (event.type === "move") text += "(moved)";
    else if ("text" in event && event.type !== "title") text += `«${event.text}»`;
  }
  return text;
}

describe("code is opaque", () => {
  it.each([
    ["php", `<?php echo "?><b>"; /* ?> */ // it's ?><i>`, `«<?php echo "?><b>"; /* ?> */ // it's ?>»<i></>`],
    ["php", "<?php $a = <<<E\n?>'\nE; ?>x", "«<?php $a = <<<E\n?>'\nE; ?>»x"],
    ["php", "<p><?php echo '</p>';", "<p>«<?php echo '</p>';»</>"],
    ["php", '<script>a = <?= "</script>" ?>;</script>', '<script>a = «<?= "</script>" ?>»;</>'],
    ["php", '<!-- <?= "-->" ?> <b> -->', '<! <?= "-->" ?> <b> >'],
    ["php", "<<?= $t ?> a>x</<?= $t ?>>", "<<?= $t ?> a=>x</>"],
    ["erb", "<%# the <title> is set %><a href=/>x</a>", "«<%# the <title> is set %>»<a href=/>x</>"],
    ["ejs", "<%% <b>x</b>", "«<%%»<b>x</>"],
    [
      "jsp",
      '<select><c:if test="#{a > b}"><option></c:if></select>',
      '<select>«<c:if test="#{a > b}">»<option>«</c:if>»</></>',
    ],
    ["jinja", "<h{{ n }} data-{{ k }}=1>x</h{{ n }}>", "<h{{ n }} data-{{ k }}=1>x</>"],
    [
      "jinja",
      `<p title="&lt;{{ "&lt;" }}">{{ {"a": {"b": "}}"}} }}`,
      `<p title=<{{ "&lt;" }}>«{{ {"a": {"b": "}}"}} }}»</>`,
    ],
    ["jinja", "{% raw %}<b>{{ a</b>{% endraw %}{{ <i> }}", "«{% raw %}»<b>{{ a</>«{% endraw %}»«{{ <i> }}»"],
    ["jinja", "{% comment %}<b>'{% endcomment %}", "«{% comment %}<b>'{% endcomment %}»"],
    ["jinja", "<title>{{ '</title>' }}</title>", "<title>«{{ '</title>' }}»</>"],
    ["handlebars", "{{!-- }} <b> --}}{{{ a }}}", "«{{!-- }} <b> --}}»«{{{ a }}}»"],
    ["go", "{{/* }} */}}{{ `}}` }}", "«{{/* }} */}}»«{{ `}}` }}»"],
    ["vue", '<p :myProp="{{a">{{ a<b }}</p>', "<p :myProp={{a>«{{ a<b }}»</>"],
    ["svelte", "<p a={{ b: '}' }}>{a<b}</p><style>p{}</style>", "<p a={{ b: '}' }}>«{a<b}»</><style>p{}</>"],
    ["angular", "@if (a<b) {<i>x</i>}", "«@if (a<b) {»<i>x</>«}»"],
  ])("under %s in %s", (dtd, source, expected) => {
    expect(outline(dtd, source)).toBe(expected);
    expect(HTMLDocument.parse(source, { dtd }).toHTML()).toBe(source);
  });

  it("keeps the spaces beside it when white space is collapsed", () => {
    expect(outline("jinja", "<p>a  {{ b }}  c {{ d }}</p>", { whitespace: "collapse" })).toBe(
      "<p>a «{{ b }}» c «{{ d }}»</>",
    );
  });
});

describe("code and components stay where they are written", () => {
  it.each([
    ["jinja", "<head>{{ a }}<title></title></head>", "<head>«{{ a }}»<title></></>"],
    ["jinja", "<table>{{ a }}<tr>{{ b }}</tr></table>", "<table>«{{ a }}»<tbody><tr>«{{ b }}»</></></>"],
    ["php", "<head><x-assets /><title>t</title></head>", "<head><x-assets></><title>t</></>"],
    ["angular", "<table><app-row><td>a</td></app-row></table>", "<table><app-row><td>a</></></>"],
    ["vue", "<p><Card><div/></Card>x</p>", "<p><Card><div></></>x</>"],
    ["svelte", "<Table><Input>x</Input></Table>", "<Table><Input>x</></>"],
    ["jinja", "<x-a/>b", "<x-a>b</>"],
    [
      "jinja",
      "{% if a %}<form id=a>{% else %}<form id=b>{% endif %}</form>",
      "«{% if a %}»<form id=a>«{% else %}»</><form id=b>«{% endif %}»</>",
    ],
    [
      "ejs",
      "<% if (a) { %><b id=a><% } else { %><b id=b><% } %>x</b>y",
      "«<% if (a) { %>»<b id=a>«<% } else { %>»</><b id=b>«<% } %>»x</>y",
    ],
  ])("under %s in %s", (dtd, source, expected) => {
    expect(outline(dtd, source)).toBe(expected);
  });

  it("are found by queries, in a component file's template too", () => {
    const doc = HTMLDocument.parse("<template><Button/><button/><MyLink><a/></MyLink></template>", {
      dtd: "vue",
    });
    expect([...doc.getIterator("Button")].map(({ name }) => name)).toEqual(["Button"]);
    const names = (selector) => doc.querySelectorAll(selector).map(({ name }) => name);
    expect(["Button", "button", "mylink a", "template > MyLink"].map(names)).toEqual([
      ["Button"],
      ["button"],
      ["a"],
      ["MyLink"],
    ]);
  });
});

describe("any text under any template DTD", () => {
  const NAMES = ["php", "erb", "ejs", "jsp", "jinja", "handlebars", "go", "vue", "angular", "svelte", "auto"];
  const PIECES = [
    ...[
      "{{",
      "}}",
      "{",
      "}",
      "{%",
      "%}",
      "{#",
      "#}",
      "<?php ",
      "<?",
      "?>",
      "<%",
      "%>",
      "<%#",
      "${",
      "@if (a) {",
      "@else",
      "@endif",
      "(",
      "---\na:\n---\n",
      "\\",
    ],
    ...[
      "{% raw %}",
      "{% endraw %}",
      "{% if a %}",
      "{% else %}",
      "{% endif %}",
      "{{#a}}",
      "{{else}}",
      "{{/a}}",
      "{{ a }}",
    ],
    ...[
      "<",
      ">",
      "/>",
      '"',
      "'",
      "=",
      " ",
      "\n",
      "x",
      "&amp;",
      "<!--",
      "-->",
      "<!",
      "//",
      "<a ",
      "<a b=",
      "</",
    ],
    ...[
      "<div>",
      "</div>",
      "<b>",
      "</b>",
      "<table>",
      "<td>",
      "<script>",
      "</script>",
      "<title>",
      "<X-y>",
      "<svg>",
      "</body>",
    ],
  ];
  const texts = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 20, size: "max" })
    .map((parts) => parts.join(""));

  it("is written back as it was, and is read alike however it is cut", () => {
    const callsOf = (feed) => {
      const calls = [];
      const tag = ({ name, start, end, attributes }) => calls.push([name, start, end, [...attributes]]);
      const leaf = (text, position) => calls.push([text, position]);
      feed({
        handleStartTag: tag,
        handleEndTag: tag,
        handleText: leaf,
        handleComment: leaf,
        handleProcessingInstruction: leaf,
      });
      return calls;
    };
    const property = fc.property(
      fc.constantFrom(...NAMES),
      texts,
      fc.integer({ min: 1, max: 7 }),
      (dtd, text, size) => {
        expect(HTMLDocument.parse(text, { dtd }).toHTML()).toBe(text);
        expect(validate(text, { dtd }).filter(({ start, end }) => start > end || end > text.length)).toEqual(
          [],
        );
        const inChunks = callsOf((callback) => {
          const parser = new DocumentParser(callback, { dtd });
          for (let at = 0; at < text.length; at += size) parser.write(text.slice(at, at + size));
          parser.end();
        });
        expect(inChunks).toEqual(callsOf((callback) => parse(text, callback, { dtd })));
      },
    );
    fc.assert(property, runs(1000));
  });
});

describe("validation", () => {
  const codes = (dtd, source) => validate(source, { dtd }).map(({ code }) => code);

  it.each([
    ["jinja", '<img {{ more }}><input type="{{ t("a") }}" {% if a %}checked{% else %}checked{% endif %}>'],
    [
      "jinja",
      "<!DOCTYPE html><head>{% include 'head' %}</head><details>{{ a }}</details><h{{ n }}></h{{ n }}>",
    ],
    ["jinja", "{% if a %}<p id=a>{% else %}<p id=a>{% endif %}<label for={{ b }}></label>"],
    ["php", "<ul><?php foreach ($a as $b): ?><li><?= $b && 1 < 2 ?></li><?php endforeach ?></ul>"],
    [
      "vue",
      '<template><ul><MyRow v-for="a in b" :key="a" @click="c"/></ul><img :src="d"></template><script setup></script>',
    ],
    ["jinja", "{% if a %}<body id=a>{% else %}<body>{% endif %}"],
    ["angular", '<img [src]="a" (load)="b()" *ngIf="c" #d>'],
    ["svelte", "<img {src} on:load={() => a > b}>"],
  ])("finds no fault in the code of %s: %s", (dtd, source) => {
    expect(codes(dtd, source)).toEqual([]);
  });

  it("still finds those of the markup, and code that is not closed", () => {
    expect(codes("jinja", '<p colour=red title="{{ a }}">{{ b </i>')).toEqual([
      "undeclared-attribute",
      "unclosed-code",
      "stray-end-tag",
    ]);
  });
});

describe("the choice of a DTD", () => {
  const chosen = (source, fileName) => HTMLDocument.parse(source, { dtd: "auto", fileName }).dtd.name;

  it.each([
    ["php", "<script>a = <?php echo 1 ?></script>"],
    ["erb", "<% a.each do |b| %><%= b %><% end %>"],
    ["ejs", "<% if (a) { %>b<% } %>"],
    ["jsp", '<%@ page language="java" %>'],
    ["jinja", "{% extends 'a' %}"],
    ["jinja", "<p>{{ a }}"],
    ["handlebars", "{{#if a}}b{{/if}}"],
    ["go", "{{ range .Pages }}{{ .Title }}{{ end }}"],
    ["vue", '<template><p v-if="a">{{ b }}</p></template>'],
    ["angular", '<p *ngIf="a">{{ b }}</p>'],
    ["svelte", "{#if a}b{/if}"],
    ["html5", "<script>a = {{ b }}</script><pre>{% if a %}</pre><code>{{#a}}</code><!-- <% a %> -->"],
    ["go", "{{/* a */}}<p>{{ $b }}"],
    ["php", "@if ($a) <p>{{ $b }}</p> @endif"],
    ["angular", "<li><app-icon /></li>"],
    ["angular", '<p [class.is-on]="a">{{!b}} {{!c}}</p>'],
    ["jinja", "---\nlayout: a\n---\n<p>"],
    ["jinja", '{% block a %}<p v-if="a" v-for="b" v-show="c">{% endblock %}'],
    ["html5", ""],
  ])("is %s for %s", (name, source) => {
    expect(chosen(source)).toBe(name);
  });

  it("goes by the file's name first", () => {
    const names = ["a/b.PHP", "a.html.erb", "a.html.twig", "a.component.html", "a.html"];
    expect(names.map((name) => chosen("<p>", name))).toEqual(["php", "erb", "jinja", "angular", "html5"]);
  });

  it("is made for a stream too", async () => {
    const doc = await HTMLDocument.load(["{", "% if a %}<p>", "{% endif %}"], { dtd: "auto" });
    expect([doc.dtd.name, doc.firstChild.text]).toEqual(["jinja", "{% if a %}"]);
  });
});

describe("a user's languages", () => {
  const source = '<template><a :b="<?= "c" ?>">{{ d<e }}</a></template>';
  const expected = '<template><a :b=<?= "c" ?>>«{{ d<e }}»</></>';

  it("combine with extend, from a DTD or from its file", () => {
    const file = readFileSync(new URL("../../dtds/vue.dtd", import.meta.url), "utf8");
    for (const text of [DTD.get("vue").toString(), file]) {
      expect(outline(DTD.get("php").extend(text), source)).toBe(expected);
    }
  });

  it("are refused with a place if a rule is malformed", () => {
    for (const rule of [
      'delimiters a : "/(/" b',
      "delimiters a b : c d",
      "code-in a : head",
      "code-nests a : b",
    ]) {
      expect(() => DTD.get().extend(`\n<?tagwright ${rule}>`)).toThrow(
        expect.objectContaining({ code: "malformed-rule", line: 2 }),
      );
    }
  });

  it("may have the name of a bundled one, or be called auto", () => {
    const own = DTD.parse("<!ELEMENT go O O (#PCDATA)>", { name: "mine" });
    for (const name of ["go", "auto"]) {
      DTD.register(name, own);
      expect(HTMLDocument.parse("{{ end }}", { dtd: name }).dtd).toBe(own);
    }
  });
});
