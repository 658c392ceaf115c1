import { describe, expect, it } from "vitest";
import { html, raw } from "../../src/build/index.js";
import { DTD, HTMLDocument } from "../../src/index.js";

/** The source after an edit. It must read back as the document's tree, and a refusal must change nothing. */
function edited(dtd, source, edit) {
  const doc = HTMLDocument.parse(source, { dtd });
  try {
    edit(doc, (selector) => doc.querySelector(selector));
  } catch (error) {
    expect([error.name, doc.toHTML()]).toEqual(["UsageError", source]);
    return `refused: ${error.message}`;
  }
  const outline = (page) => {
    const steps = [];
    page.walk({ enter: (node) => steps.push(node.name ?? node.text), leave: () => steps.push("/") });
    return steps;
  };
  expect(outline(HTMLDocument.parse(doc.toHTML(), { dtd }))).toEqual(outline(doc));
  return doc.toHTML();
}

const set = (name, value) => (doc, $) => doc.setAttribute($("a"), name, value);
const prefix = (doc, $) => doc.setAttribute($("a"), "href", `/app${$("a").getAttribute("href")}`);
const call =
  (method, selector, ...rest) =>
  (doc, $) =>
    doc[method]($(selector), ...rest);

it("an edit beside a component that closes itself knows of formatting that waits to be reopened", () => {
  const dtd = DTD.get("jinja").extend('<?tagwright components "/^[A-Z]/">');
  const move = (doc, $) => doc.moveElement($("div"), $("td"), "afterEnd");
  expect(edited(dtd, "<li><b><div><Icon/><li><td><Icon/>", move)).toBe(
    "<li><b></b><li><td><Icon/></td><div><Icon/>",
  );
});

it("a second edit in a partial still knows the tags that two branches share", () => {
  const edit = (doc, $) => {
    doc.insertBeforeStart($("i"), "a");
    doc.insertAfterEnd($("i"), "c");
  };
  expect(edited("jinja", "{% if a %}<div><i></i>{% else %}<div>{% endif %}x</div>", edit)).toBe(
    "{% if a %}<div>a<i></i>c{% else %}<div>{% endif %}x</div>",
  );
});

it("an element that ends in each of two branches is not removed up to its parent's end tag", () => {
  const opening = "{% if a %}<div>{% else %}{% if b %}<div>{% else %}<div>{% endif %}{% endif %}";
  const closing = "{% if a %}</div>{% else %}</div>one{% endif %}";
  const source = `<div><div id=t>{% if c %}${opening}x</div>{% endif %}${closing}</div>`;
  expect(edited("jinja", source, call("removeElement", "#t"))).toMatch(/^refused: .*depends on the branch/);
});

describe("an attribute in a template", () => {
  const CUT = [
    [
      "php",
      '<a href="<?= $p["url"] ?>" id="">',
      set("rel", "x"),
      '<a href="<?= $p["url"] ?>" id="" rel="x">',
    ],
    ["erb", "<a <%= extra %>>", set("rel", "x"), '<a rel="x" <%= extra %>>'],
    [
      "jinja",
      "<a {% if n > 1 %}hidden{% endif %}>",
      set("rel", "x"),
      '<a rel="x" {% if n > 1 %}hidden{% endif %}>',
    ],
    ["svelte", "<a on:click={() => go()}>", set("rel", "x"), '<a on:click={() => go()} rel="x">'],
    ["jinja", '<a href="{{ url("home") }}">', set("href", "/"), '<a href="/">'],
    ["jsp", "<a $" + "{a > b}>", set("rel", "x"), '<a rel="x" $' + "{a > b}>"],
    ["jsp", '<a href="$' + '{f("a")}">', set("href", "/"), '<a href="/">'],
    ["php", "<a @checked($a->b)>", set("rel", "x"), '<a rel="x" @checked($a->b)>'],
  ];

  it.each([
    ...CUT,
    ["php", '<a href="<?= $p->url ?>?a&amp;b&c">', prefix, '<a href="/app<?= $p->url ?>?a&amp;b&c">'],
    ["jinja", "<a href={{ u }}>", prefix, "<a href=/app{{ u }}>"],
    ["jinja", "<a{{ attributes }}>", set("rel", "x"), '<a rel="x"{{ attributes }}>'],
    ["jsp", '<a href="<c:url value="/x"/>">', prefix, '<a href="/app<c:url value="/x"/>">'],
    ["handlebars", "<a id=b as |c d|>", set("rel", "x"), '<a id=b rel="x" as |c d|>'],
    ["handlebars", '<a href="x as |">', prefix, '<a href="/appx as |">'],
    ["svelte", "<a {...rest}>", set("rel", "x"), '<a {...rest} rel="x">'],
    ["go", "<a>", set("href", raw('{{ index . "u" }}')), '<a href="{{ index . "u" }}">'],
    ["jinja", "<a>", set("title", "{{ 7*7 }} #}"), '<a title="&#123;{ 7*7 }} &#35;}">'],
    ["handlebars", '<a href="{{a}}">', set("href", "\\{{a}}"), '<a href="&#92;{{a}}">'],
    ["php", "<a>", set("title", "<?php exit ?>"), '<a title="&lt;?php exit ?&gt;">'],
    ["vue", '<a :class="c">', set("class", "{{ x }}"), '<a :class="c" class="{{ x }}">'],
    ["php", '<a @if($a->b) id="x" @endif>', set("rel", "x"), '<a rel="x" @if($a->b) id="x" @endif>'],
    ["php", '<a href="{{ route("a", $b->c) }}">', prefix, '<a href="/app{{ route("a", $b->c) }}">'],
    ["php", '<a href="a@if.org" @error="f">', set("rel", "x"), '<a href="a@if.org" @error="f" rel="x">'],
    ["angular", "me@default.org <a>{{ b }}</a>", set("rel", "x"), 'me@default.org <a rel="x">{{ b }}</a>'],
    [
      "jsp",
      `<my-c:out a="<%= "it's" %>"/><a>'>`,
      set("id", "x"),
      `<my-c:out a="<%= "it's" %>"/><a id="x">'>`,
    ],
    ["php", '<a <?= $a ?> class="x"\nid=b>', call("removeAttribute", "a", "class"), "<a <?= $a ?> \nid=b>"],
    ["html5", "<a>", set("title", raw("a&amp;b")), '<a title="a&amp;b">'],
    [
      "jinja",
      "<a {% if a %}id=x{% else %}id=y{% endif %} b>",
      call("removeAttribute", "a", "id"),
      "<a {% if a %}{% else %}{% endif %} b>",
    ],
    [
      "jinja",
      "{% if a %}<body class=a>{% else %}<body>{% endif %}",
      call("setAttribute", "body", "id", "z"),
      '{% if a %}<body class=a id="z">{% else %}<body id="z">{% endif %}',
    ],
  ])("under %s is changed in %s", (dtd, source, edit, expected) => {
    expect(edited(dtd, source, edit)).toBe(expected);
  });

  it.each(CUT)("of %s is refused under html5, with the DTD's name: %s", (dtd, source, edit) => {
    expect(edited("html5", source, edit)).toMatch(new RegExp(`^refused: .*"${dtd}"`));
  });

  it.each([
    '<a href="<!--#echo var="u" -->">',
    '<a href="@Url.Action("a")">',
    '<a href="@ViewData["a"]">',
    '<a href="{$url|escape:"html"}">',
    '<a href="$link.to("a")">',
    "<a [% IF a > 1 %]hidden[% END %] href=a>",
    "<a <#if a>hidden</#if> href=a>",
    "<a #if($a > 1) hidden #end href=a>",
    "<a <cfif a>hidden</cfif> href=a>",
  ])("is refused where a language without a DTD has cut the tag: %s", (source) => {
    expect(edited("html5", source, set("href", "/"))).toMatch(/^refused: .*no bundled DTD/);
  });

  it.each(['<a href=a title="@Url.Action("a")">', '<a href=a title="$5 (a" onclick="$.f("a")">'])(
    "is changed beside such code, where both readings agree: %s",
    (source) => {
      expect(edited("html5", source, set("href", "b"))).toBe(source.replace("href=a", "href=b"));
    },
  );

  it.each([
    ["jinja", "<a {% if a %}rel=b{% endif %}>", set("rel", "x"), /branch/],
    ["jinja", "<a {% if a %}href=a>{% else %}href=b>{% endif %}", set("rel", "x"), /reaches out/],
    ["jinja", '<a href="{{ a }}">', set("href", "{{ A }}"), /raw\(\)/],
    ["jinja", "<a>", set("{{x}}", ""), /not a valid/],
    ["vue", '<a :href="u">', set("href", "/"), /:href/],
    ["angular", '<a attr.href="{{ u }}">', set("href", "/"), /attr\.href/],
    ["angular", '<a [(title)]="t">', set("title", "x"), /\[\(title\)\]/],
    ["jinja", "<a>", set("title", raw("{{ a")), /does not close/],
    ["vue", "<table><tr></tr></table>", call("setAttribute", "tbody", "id", "a"), /compiler/],
    ["svelte", "<a {href}>", set("href", "/"), /\{href\}/],
    ["angular", "<a>", set("title", "{{ 1 }}"), /no way to escape/],
    ["php", "<p>x", call("setAttribute", "body", "id", "a"), /no <body> tag/],
  ])("under %s is refused in %s", (dtd, source, edit, why) => {
    expect(edited(dtd, source, edit)).toMatch(why);
  });

  it.each([
    ["jinja", '---\ntitle: "<a>"\n---\n'],
    ["jinja", '{% schema %}{ "default": "<a>" }{% endschema %}'],
    ["jinja", "{% highlight html %}<a>{% endhighlight %}"],
    ["jinja", '{% comment "50% done" %}<a>{% endcomment %}'],
    ["jsp", '<jsp:scriptlet>out.print("<a>");</jsp:scriptlet>'],
    ["php", '{{-- <a> --}} @php echo "<a>"; @endphp {!! f("<a>") !!}'],
    ["vue", '<i18n lang="json">{ "more": "<a>" }</i18n>'],
  ])("under %s is not set in %s, which holds no markup", (dtd, code) => {
    expect(edited(dtd, `${code}<a></a>`, set("id", "x"))).toBe(`${code}<a id="x"></a>`);
  });

  it("is written once on a link that the parser opens again", () => {
    const edit = (doc) => {
      for (const link of doc.querySelectorAll("a")) doc.setAttribute(link, "rel", "x");
    };
    expect(edited("jinja", '<ul><li><a href="{{ u("x") }}">x<li>y</ul>', edit)).toBe(
      '<ul><li><a href="{{ u("x") }}" rel="x">x<li>y</ul>',
    );
  });

  it("gets no reference inside its code, for want of a character in the encoding", () => {
    const doc = HTMLDocument.parse(Buffer.from("<a>"), { dtd: "php", encoding: "windows-1252" });
    doc.setAttribute(doc.querySelector("a"), "id", raw("<?= '日' ?>"));
    expect(() => doc.toBytes()).toThrow(expect.objectContaining({ code: "unencodable-character" }));
  });
});

describe("markup in a template", () => {
  const LOOP = "{{#each r}}<tr><td>{{n}}</td></tr>{{/each}}";
  const TABLE = `<table>${LOOP}</table>`;
  const ROWS = "<table><tr></tr></table>";
  const TWINS = "<div id=o>\n{% if a %}<div class=x>\n{% else %}<div class=y>\n{% endif %}t</div></div><p>";
  const HEADER = "<html <?php lang() ?>><head><?php head() ?></head><body><div id=page><div id=content>";

  it.each([
    ["handlebars", TABLE, call("insertBeforeEnd", "tbody", "<tr></tr>"), `<table>${LOOP}<tr></tr></table>`],
    ["handlebars", TABLE, call("insertAfterStart", "tbody", "<tr></tr>"), `<table><tr></tr>${LOOP}</table>`],
    ["handlebars", TABLE, call("wrapElement", "table", "div"), `<div>${TABLE}</div>`],
    ["handlebars", TABLE, call("cloneElement", "table"), TABLE + TABLE],
    ["handlebars", TABLE, call("insertBeforeStart", "table", "<!--c-->"), `<!--c-->${TABLE}`],
    ["jinja", "<p>{<b></b>{ y }}</p>", call("removeElement", "b"), "<p>&#123;{ y }}</p>"],
    ["handlebars", "<p></p>", call("setInnerHTML", "p", "{{#a}}x{{/a}}"), "<p>{{#a}}x{{/a}}</p>"],
    ["jinja", TWINS, call("insertBeforeEnd", "#o", "N"), TWINS.replace("</div><p>", "N</div><p>")],
    [
      "erb",
      "<div id=o><div><% if a %></div><% else %></div><% end %></div>",
      call("insertBeforeEnd", "#o", "N"),
      "<div id=o><div><% if a %></div><% else %></div><% end %>N</div>",
    ],
    [
      "angular",
      "<li><app-icon /><span>Hi</span></li>",
      call("removeElement", "app-icon"),
      "<li><span>Hi</span></li>",
    ],
    [
      "vue",
      "<template><MyBox/></template>",
      call("insertBeforeEnd", "MyBox", "x"),
      "<template><MyBox>x</MyBox></template>",
    ],
    [
      "vue",
      "<template><b>x</b></template>",
      call("renameElement", "b", "MyBox"),
      "<template><MyBox>x</MyBox></template>",
    ],
    ["php", HEADER, call("insertBeforeEnd", "head", "<meta>"), HEADER.replace("</head>", "<meta></head>")],
    ["php", HEADER, call("insertBeforeEnd", "#content", "<p>x</p>"), `${HEADER}<p>x</p>`],
    [
      "php",
      "</div></div><footer></footer>",
      call("wrapElement", "footer", "div"),
      "</div></div><div><footer></footer></div>",
    ],
    [
      "jinja",
      "<tr><td>a</td></tr>",
      call("insertAfterEnd", "tr", "<tr></tr>"),
      "<tr><td>a</td></tr><tr></tr>",
    ],
    [
      "jinja",
      "{% raw %}<b>{{</b>{% endraw %}",
      call("setText", "b", "{% endraw %}"),
      "{% raw %}<b>&#123;% endraw %}</b>{% endraw %}",
    ],
    ["jinja", "<p>{{ a }}</p>", (doc, $) => doc.setText($("p").firstChild, "{{ b }}"), "<p>{{ b }}</p>"],
    ["angular", "<p><XIcon /><svg:g/><b></b></p>", call("removeElement", "XIcon"), "<p><svg:g/><b></b></p>"],
    ["angular", "<g><path/><circle/></g>", call("removeElement", "path"), "<g><circle/></g>"],
    ["angular", "<b></b>", call("renameElement", "b", "XIcon"), "<XIcon></XIcon>"],
    ["angular", "<p>{n, plural, other {{{n}} a}}</p><hr>", call("removeElement", "p"), "<hr>"],
    ["vue", ROWS, call("cloneElement", "table"), ROWS + ROWS],
    ["vue", ROWS, call("insertAfterEnd", "tr", "<tr></tr>"), "<table><tr></tr><tr></tr></table>"],
    ["erb", "<p><% if a =~ /'/ then b end %></p><hr>", call("removeElement", "p"), "<hr>"],
    [
      "php",
      "<table>@foreach ($a as $b)<tr></tr>@endforeach</table>",
      call("insertBeforeEnd", "tbody", "<tr></tr>"),
      "<table>@foreach ($a as $b)<tr></tr>@endforeach<tr></tr></table>",
    ],
    [
      "jinja",
      "<p>{% trans 'a' %}</p>{% trans %}b{% endtrans %}",
      call("removeElement", "p"),
      "{% trans %}b{% endtrans %}",
    ],
    [
      "jinja",
      "{% block a %}<p></p>{% endblock %}",
      call("setInnerHTML", "p", "{% with b=1 %}c{% endwith %}"),
      "{% block a %}<p>{% with b=1 %}c{% endwith %}</p>{% endblock %}",
    ],
    ["php", "<p></p></body></html>", call("insertBeforeEnd", "body", "x"), "<p></p>x</body></html>"],
    ["php", "<p><?= $a ?></p>", call("insertBeforeEnd", "body", "<hr>"), "<p><?= $a ?></p><hr>"],
    ["php", "<!DOCTYPE html><p></p>", call("insertBeforeEnd", "body", "x"), "<!DOCTYPE html><p></p>x"],
    ["jinja", "<p>one {{ a }} two</p>", (doc) => doc.replace(0, 3, "1"), "<p>1 {{ a }} two</p>"],
  ])("under %s is changed in %s", (dtd, source, edit, expected) => {
    expect(edited(dtd, source, edit)).toBe(expected);
  });

  it.each([
    ["handlebars", TABLE, call("removeElement", "tbody"), /line 1, `\{\{#each r\}\}`/],
    ["handlebars", TABLE, (doc, $) => doc.removeElement($("table").firstChild), /cut a block/],
    ["handlebars", "<p></p>", call("setInnerHTML", "p", "{{#a}}"), /whole block/],
    ["jinja", "<ul>{% for a in b %}<li>x\n{% endfor %}</ul>", call("insertAfterEnd", "li", "<li>"), /line 2/],
    ["jinja", "<p>{% cache %}</p>{% endcache %}", call("removeElement", "p"), /cache/],
    ["jinja", TWINS, call("insertBeforeEnd", ".x", "N"), /line 3, `\{% else %\}`/],
    ["jinja", TWINS, call("renameElement", ".y", "p"), /line 4, `\{% endif %\}`/],
    ["jinja", TWINS, call("unwrapElement", ".y"), /line 4/],
    ["jinja", TWINS, (doc, $) => doc.moveElement($(".y"), $("p")), /line 4/],
    [
      "handlebars",
      "<div><div id=o>{{#a}}<div>{{/a}}{{^a}}<div>{{/a}}</div></div></div>",
      call("insertBeforeEnd", "#o", "N"),
      /branch/,
    ],
    ["php", HEADER, call("insertBeforeEnd", "body", "<p></p>"), /another file/],
    ["php", HEADER, call("wrapElement", "#content", "main"), /another file/],
    ["php", '<p>a</p><?php echo "?>";', call("insertBeforeEnd", "body", "<p></p>"), /^refused/],
    ["jinja", "{% block a %}<p></p>{% endblock %}", call("insertBeforeEnd", "head", "<meta>"), /no <head>/],
    ["jinja", "{% block a %}<p></p>{% endblock %}", call("insertBeforeEnd", "body", "x"), /no <body>/],
    [
      "vue",
      '<template><p v-if="a"/><table v-else/></template>',
      call("insertBeforeStart", "table", "<hr>"),
      /v-if/,
    ],
    [
      "vue",
      '<template><b v-if="a"/><p v-if="b"/><i v-else/></template>',
      call("removeElement", "p"),
      /before it/,
    ],
    [
      "vue",
      '<template><p v-if="b"/><i v-else/></template>',
      call("removeAttribute", "p", "v-if"),
      /right after one with v-if/,
    ],
    [
      "jinja",
      "<a {% if a %}id=a>{% else %}id=b>{% endif %}</a>",
      call("insertAfterStart", "a", "x"),
      /reaches out/,
    ],
    ["jinja", "<p>{{ a</p><p id=b></p>", call("setAttribute", "#b", "id", "}}"), /^refused/],
    ["jinja", "<script></script><nav>{{ a }}</nav>", call("insertBeforeEnd", "head", "<meta>"), /no <head>/],
    ["go", '{{ define "a" }}<p></p>{{ end }}', call("insertBeforeEnd", "body", "x"), /no <body>/],
    ["vue", "<template><p/></template>", call("insertBeforeEnd", "body", "x"), /no <body>/],
    ["php", "<main><div><?= '</div>' ?><p></p></main>", call("removeElement", "div"), /no end tag/],
    ["jinja", "<div><h{{ n }} id=a></h{{n}}><p></p></div>", call("setText", "#a", "x"), /no end tag/],
    ["handlebars", "<div><LinkTo /><p></p></div>", call("removeElement", "linkto"), /ignores the slash/],
    ["erb", "<p><% a.split(/'/).each do |b| %></p><% end %>", call("removeElement", "p"), /branch/],
    ["erb", '<p><% "#{a["#"]}".each do |b| %></p><% end %>', call("removeElement", "p"), /branch/],
    ["erb", "<p><% a || if b %></p><% end %>", call("removeElement", "p"), /branch/],
    ["svelte", "<p></p>", call("setInnerHTML", "p", "{a"), /does not close/],
    ["vue", '<a v-if="a"/><b v-else/>', call("insertBeforeStart", "b", '<i v-if="z"/>'), /depend on another/],
    ["vue", '<a v-if="a"/><b v-else/>', call("cloneElement", "a"), /depend on another/],
    [
      "vue",
      '<i v-if="z"/><a v-if="a"/><b v-else/>',
      (doc, $) => doc.moveElement($("i"), $("a"), "afterEnd"),
      /depend on another/,
    ],
    ["vue", "<p>a<div></div></p>", call("removeElement", "p"), /compiler/],
    ["vue", "<p>a<div></div></p>", call("setAttribute", "div + p", "id", "a"), /compiler/],
    ["angular", "<table><div>a</div></table>", call("removeElement", "table"), /compiler/],
    ["angular", "<table><div><tr></tr></div></table>", call("setText", "div", "a"), /compiler/],
    ["vue", ROWS, call("insertAfterStart", "table", "<tr></tr>"), /compiler/],
    ["vue", ROWS, call("renameElement", "tbody", "thead"), /compiler/],
    ["jinja", "<script></script>", call("setText", "script", "{{ a }}"), /^refused/],
    ["jinja", "<p><!--a--></p>", (doc, $) => doc.setText($("p").firstChild, "{{ a }}"), /template code/],
    ["jinja", "<p></p>", call("setInnerHTML", "p", html`<b>${"{{ a }}"}</b>`), /built markup/],
    ["jinja", "<p>one {{ a }} two</p>", (doc) => doc.remove(2, 4), /range of text/],
    ["jinja", "<p>a<b>{{ x }}b</b>c</p>", (doc) => doc.remove(1, 1), /code/],
    ["jinja", "{% if a %}<p>a</p>{% endif %}<p>b</p>", (doc) => doc.remove(1, 1), /endif/],
    ["jinja", "<p>a{% if a %}bc{% endif %}</p>", (doc) => doc.insertString(2, "\n"), /cut a block/],
    [
      "jinja",
      "<p>a{% if a %}bc{% endif %}</p>",
      (doc) => doc.setCharacterAttributes(0, 2, { b: true }),
      /cut a block/,
    ],
  ])("under %s is refused in %s", (dtd, source, edit, why) => {
    const result = edited(dtd, source, edit);
    expect(result).toMatch(/^refused/);
    expect(result).toMatch(why);
  });

  it("is read with its loops, and with no tags added", () => {
    const table = HTMLDocument.parse(TABLE, { dtd: "handlebars" }).querySelector("table");
    expect([table.outerHTML, table.innerHTML]).toEqual([TABLE, LOOP]);
  });

  it("is searched on each side of its code", () => {
    const doc = HTMLDocument.parse("<p>ab{{ x }}cd</p>", { dtd: "jinja" });
    expect(doc.findText("bc")).toBe(null);
    expect(doc.findAllText(/\w+/).map(({ offset, text }) => [offset, text])).toEqual([
      [0, "ab"],
      [2, "cd"],
    ]);
  });

  it.each([
    ["jinja", "<input {% if on %}checked{% endif %}>"],
    ["jinja", "<p>&#123;{ a }}</p>"],
    ["php", "<!-- <?php a() ?> -->"],
    ["vue", "<template><p/></template>"],
  ])("under %s is not formatted: %s", (dtd, source) => {
    for (const format of ["pretty", "normalized", "xml"]) {
      expect(() => HTMLDocument.parse(source, { dtd }).toHTML({ format })).toThrow(
        expect.objectContaining({ code: "inexpressible-format" }),
      );
    }
  });

  it("is formatted where it has no code", () => {
    const doc = HTMLDocument.parse("<?php a() ?><P>x", { dtd: "php" });
    expect(doc.querySelector("p").toHTML({ format: "normalized" })).toBe("<p>x</p>");
  });
});
