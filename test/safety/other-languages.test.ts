import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { expectAtEachDoor } from "../support/doors.js";
import { scratchFolder } from "../support/scratch.js";

const SMARTY = "<ul>{foreach $a as $b}<li>{$b}{/foreach}</ul><p>Old</p>";
const RAZOR = "<ul>\n@foreach (var x in Model) {\n  <li><a href=/a>More</a> @x\n}\n</ul><p>Old</p>";
const ASTRO =
  '---\nconst all: Array<Post> = ["<hr>"];\n---\n<ul>{all.map((x) => <li>{x}</li>)}</ul><p>Old</p>';

const named = (fileName) => ({ dtd: "auto", fileName, folder: scratchFolder() });

describe("a file in a language that has no DTD", () => {
  it.each([
    ["a.astro", ASTRO],
    ["a.astro", "<p>{#if a}{{ b }}</p>"],
    ["A.CSHTML", "<p>@if (a) { } @endif @endforeach</p>"],
    ["a.tpl", "{if $a}<p>a</p>{/if}"],
  ])("%s is not taken for another language", (fileName, source) => {
    expect(HTMLDocument.parse(source, { dtd: "auto", fileName }).dtd.name).toBe("html5");
  });

  it.each([
    ["a.tpl", SMARTY, ["remove", "li"], /Smarty/],
    ["a.tpl", "<script>{json a}</script>", ["remove", "script"], /Smarty/],
    ["a.html", "<p>{l s='Hello'}</p>", ["text", "p", "a"], /Smarty/],
    ["a.html", SMARTY, ["remove", "li"], /Smarty/],
    ["a.tpl", SMARTY, ["append", "li", "<hr>"], /Smarty/],
    ["a.tpl", SMARTY, ["rename", "li", "div"], /Smarty/],
    ["a.tpl", "{if $a}<div class=a>{else}<div id=b>{/if}x</div>", ["rename", "#b", "p"], /Smarty/],
    ["a.tpl", '<a href="{$url}">a</a>', ["attribute", "a", "href", "/"], /Smarty/],
    ["a.tpl", '{if $a}{include file="b" c="<b>x</b>"}{/if}', ["attribute", "b", "id", "c"], /Smarty/],
    ["a.cshtml", RAZOR, ["remove", "li"], /Razor/],
    ["a.html", RAZOR, ["remove", "li"], /Razor/],
    ["a.cshtml", RAZOR, ["append", "li", "<hr>"], /Razor/],
    ["a.cshtml", "@if (a) {\n<b>x</b>\n}", ["unwrap", "b"], /Razor/],
    ["a.cshtml", "@if (a) {\n<b>x</b>\n}", ["after", "b", "words"], /Razor/],
    ["a.cshtml", '@{ var a = "<p><b>x</b>"; }', ["attribute", "b", "id", "c"], /Razor/],
    ["a.cshtml", "@model List<Order>\n<p>", ["attribute", "order", "id", "c"], /Razor/],
    ["a.astro", ASTRO, ["attribute", "hr", "id", "c"], /Astro/],
    ["a.astro", ASTRO, ["remove", "li"], /Astro/],
    ["a.ftl", "<ul><#list a as b><li>b</#list></ul>", ["remove", "li"], /FreeMarker/],
    ["a.vm", "<ul>#foreach ($a in $b)<li>b #end</ul>", ["remove", "li"], /Velocity/],
    ["a.tt", "<ul>[% FOREACH a IN b %]<li>b[% END %]</ul>", ["remove", "li"], /Template Toolkit/],
    ["a.html", '<ul><!--#if expr="a" --><li>b<!--#endif --></ul>', ["remove", "li"], /server-side/],
    ["a.aspx", "<ul><% For Each a In b %><li>b<% Next %></ul>", ["remove", "li"], /ASP/],
    ["a.tsx", "const a = <a>b</a>;", ["attribute", "a", "class", "c"], /programming language/],
  ])("in %s, %s stops %j", (name, source, edit, why) => expectAtEachDoor(source, named(name), edit, why));

  it.each([
    ["a.tpl", SMARTY, ["text", "p", "New"], SMARTY.replace("Old", "New")],
    ["a.tpl", SMARTY, ["attribute", "li", "id", "a"], SMARTY.replace("<li>", '<li id="a">')],
    ["a.tpl", SMARTY, ["text", "p", "{$secret}"], SMARTY.replace("Old", "&#123;$secret}")],
    ["a.cshtml", RAZOR, ["remove", "p"], RAZOR.replace("<p>Old</p>", "")],
    ["a.cshtml", RAZOR, ["attribute", "a", "href", "/b"], RAZOR.replace("/a>More", "/b>More")],
    ["a.cshtml", RAZOR, ["text", "a", "Less"], RAZOR.replace("More", "Less")],
    ["a.cshtml", RAZOR, ["text", "p", "@Model.Secret"], RAZOR.replace("Old", "&#64;Model.Secret")],
    ["a.astro", ASTRO, ["attribute", "li", "id", "a"], ASTRO.replace("<li>", '<li id="a">')],
    ["a.astro", ASTRO, ["text", "p", "{secret}"], ASTRO.replace("Old", "&#123;secret}")],
  ])("in %s, %s allows %j", (name, source, edit, result) =>
    expectAtEachDoor(source, named(name), edit, result),
  );

  it.each([
    ["<table>{foreach $a as $b}<tr><td>a</td></tr>{/foreach}</table>", /Smarty/],
    ['<a href="<!--#echo var="U" -->">a</a>', /server-side includes/],
  ])("%s is not formatted", (source, why) => {
    expect(() => HTMLDocument.parse(source).toHTML({ format: "pretty" })).toThrow(why);
  });

  it("is edited as plain HTML if the caller says that it is", () =>
    expectAtEachDoor(
      SMARTY,
      { dtd: "html5", folder: scratchFolder() },
      ["remove", "li"],
      SMARTY.replace(/<li>.*\}/, ""),
    ));

  it("is not seen in a sample or a script", () =>
    expectAtEachDoor(
      `<pre>{$a}</pre><script>{if $a}</script><p>{a}`,
      {},
      ["remove", "p"],
      "<pre>{$a}</pre><script>{if $a}</script>",
    ));
});

it.each([
  "<ul>{% for a in b %}<li>a{% endfor %}</ul>",
  "<ul>{{#each b}}<li>a{{/each}}</ul>",
  "<ul><?php foreach ($a as $b): ?><li>a<?php endforeach ?></ul>",
  "<ul><% b.each do %><li>a<% end %></ul>",
])("%s keeps its code when no DTD was given", (source) =>
  expectAtEachDoor(source, {}, ["remove", "li"], /"auto"/),
);

it.each([
  [undefined, "<ul>@foreach($a as $b)<li>a @endforeach</ul>", /Blade/],
  [undefined, "<ul>{#each a as b}<li>a {/each}</ul>", /Svelte/],
  [undefined, "<ul>@for (a of b; track a) { <li>a }</ul>", /Angular/],
  [undefined, "<ul><? foreach($a as $b): ?><li>a<? endforeach ?></ul>", /PHP/],
  [undefined, "<ul><% For Each x In y %><li>a<% Next %></ul>", /ASP/],
  [undefined, "<ul><!-- ko foreach: a --><li>a<!-- /ko --></ul>", /Knockout/],
  ["a.html", "<ul><% For Each x In y %><li>a<% Next %></ul>", /ASP/],
  ["a.html", "<ul>\n% for x in y:\n<li>a\n% endfor\n</ul>", /Mako/],
  ["a.tpl", "<ul>\n% for x in y:\n<li>a\n% endfor\n</ul>", /Mako/],
  [undefined, "<ul>@foreach (var (k, v) in m) {<li>a }</ul>", /Razor/],
  ["a.tpl", "<ul>{ foreach $a as $b }<li>x{ /foreach }</ul>", /Smarty/],
])("in %s, the item of %j does not take the loop's end with it", (name, source, why) =>
  expectAtEachDoor(source, name ? named(name) : {}, ["remove", "li"], why),
);

describe.each([undefined, "a.html"])("in %s, an item with no end tag", (name) => {
  const options = () => (name ? named(name) : {});

  it.each([
    "<ul>#for(a in b):<li>#(a) #endfor</ul>",
    "<ul>\n#for a in b\n<li>a\n#end for\n</ul>",
    "<ul>\n@each(a in b)\n<li>{{ a }}\n@end\n</ul>",
    "<ul>$for(a)$<li>$a$$endfor$</ul>",
    "<ul>{block:Posts}<li>{Title}{/block:Posts}</ul>",
    "<ul>{if a}<li>b{/if}</ul>",
    "<ul><TMPL_LOOP NAME=a><li>b</TMPL_LOOP></ul>",
    "<ul><tmpl_if a><li>b<tmpl_else></tmpl_if></ul>",
    "<ul><mt:Entries><li>b</mt:Entries></ul>",
    "<ul><each loop=a><li>b</each>\n</ul>",
  ])("leaves the end of the block in %j", async (source) => {
    for (const edit of [
      ["remove", "li"],
      ["inner", "li", "<hr>"],
    ])
      await expectAtEachDoor(source, options(), edit, /(?:their like|template's block)/);
    await expectAtEachDoor(
      source,
      options(),
      ["attribute", "li", "id", "c"],
      source.replace("<li", '<li id="c"'),
    );
  });

  it.each(['<a href="#end">#endless</a>', "@endangered", "<o:p></o:p>"])("may go with %s", (content) =>
    expectAtEachDoor(`<ul><li>${content}</ul>`, options(), ["remove", "li"], "<ul></ul>"),
  );
});

it.each([
  ["a.cfm", "#1+1#"],
  ["a.cfm", "# (a) #"],
  ["a.cfm", "No. #1"],
  ["a.cfm", "{a}"],
  ["a.html", "#1+1#"],
  ["a.vm", "#stop"],
  ["a.vm", "$_secret"],
  ["a.leaf", "#(secret)"],
  ["a.edge", "@!component('a')"],
])("in %s, the text %j does not become code", async (name, text) => {
  const source = name.endsWith("m") || name === "a.html" ? "<cfoutput><p>Old</p></cfoutput>" : "<p>Old</p>";
  for (const edit of [
    ["text", "p", text],
    ["attribute", "p", "title", text],
  ])
    await expectAtEachDoor(source, named(name), edit, /could change, add or move code/);
});

it.each([
  ['<img src="<?= $a ?>">', "<?= $a ?>"],
  ['<img src="<%= a %>">', "/b/<%= a %>"],
  ['<a href="<?= $a ?>"></a><img>', "<?= $a ?>"],
])("a copy of the code in %s is not escaped", (source, value) =>
  expectAtEachDoor(source, {}, ["attribute", "img", "data-src", value], /"auto"/),
);

describe.each(["a.astro", "a.razor"])("a component in %s", (name) => {
  const PAGE = '<div><Button>a</Button><Input a="b" /></div><p>Old</p>';

  it.each([
    [["remove", "button"]],
    [["remove", "input"]],
    [["text", "button", "b"]],
    [["attribute", "button", "type", "submit"]],
  ])("is not taken for an element by %j", (edit) => expectAtEachDoor(PAGE, named(name), edit, /component/));

  it.each(["<Card></Card>", "<Button>b</Button>", "<b><Input /></b>", "<Ui.Card></Ui.Card>"])(
    "is not added in lower case: %s",
    (markup) => expectAtEachDoor(PAGE, named(name), ["append", "p", markup], /component/),
  );

  it("is known by its import", () =>
    expectAtEachDoor(
      '---\nimport { A, Link } from "a";\n---\n<p></p>',
      named(name),
      ["append", "p", "<Link />"],
      /(?:component|code)/,
    ));

  it.each(["<my-card></my-card>", "<svg><g></g></svg>"])("is not %s", (markup) =>
    expectAtEachDoor(PAGE, named(name), ["append", "div", markup], PAGE.replace("</div>", `${markup}</div>`)),
  );

  it("does not stop an edit beside it", () =>
    expectAtEachDoor(PAGE, named(name), ["append", "div", "<hr>"], PAGE.replace("</div>", "<hr></div>")));
});

describe("what is no code", () => {
  it("is a link in the running text of a block", () => {
    const page = '@if (a) { <p>Hello <a href="/x">you</a></p> }';
    const edited = page.replace('"/x"', '"/x" rel="me"');
    return expectAtEachDoor(page, named("a.cshtml"), ["attribute", "a", "rel", "me"], edited);
  });

  describe.each(["a.cshtml", "a.astro"])("in %s", (name) => {
    it.each(["<style>a{b:c}</style>", "<script>if (a < b) { c() }</script>"])("is %s", (markup) =>
      expectAtEachDoor("<div></div>", named(name), ["append", "div", markup], `<div>${markup}</div>`),
    );
  });

  it("is not new code, whose refusal shows the place", () => {
    const doc = HTMLDocument.parse("<div></div>", { dtd: "auto", fileName: "a.cshtml" });
    expect(() => doc.insertBeforeEnd(doc.querySelector("div"), "<style>a{b:@c}</style>")).toThrow("`</div>`");
  });
});
