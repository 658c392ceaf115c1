import fc from "fast-check";

const words = (text) => text.split(" ");

/** Every tag, text and stray has a number in it, so that its spelling can be looked for in an output. */
export function numbered(source) {
  let count = 0;
  return source.replaceAll("§", () => String(count++));
}

const text = fc.constantFrom(
  "t§",
  " caf&eacute;§ ",
  "a&#38;b§\r\n",
  "\n  ",
  "x§ > y",
  "<!-- c§ -->",
  "<BR n=§ />",
  "t§</q n=§>",
);
const attributes = fc.constantFrom(" n=§", " N='§'  class = a", ' n="§" hidden', " n=§ title='&lt;&copy;'");
const element = (names, content, end = fc.constant(true)) =>
  fc
    .tuple(fc.constantFrom(...words(names)), attributes, content, end)
    .map(([name, more, inside, ends]) => `<${name}${more}>${inside}${ends ? `</${name} >` : ""}`);
const some = (item, minLength = 0) =>
  fc.array(item, { minLength, maxLength: 3 }).map((items) => items.join(""));

const { blocks } = fc.letrec((tie) => ({
  inline: fc.oneof({ maxDepth: 2 }, text, text, element("B span i Em", some(tie("inline")))),
  block: fc.oneof(
    { maxDepth: 2 },
    element("P p", some(tie("inline")), fc.boolean()),
    element("h2 pre", some(tie("inline"))),
    element("DIV section", tie("blocks")),
    element("ul OL", some(element("li LI", some(tie("inline")), fc.boolean()), 1)),
    element(
      "table",
      some(element("tr", some(element("td TH", some(tie("inline")), fc.boolean()), 1), fc.boolean()), 1),
    ),
    fc.constantFrom("<svg n=§ viewbox='0 0 1 1'><path n=§ /></svg>", "<script n=§>a<b§</script>", "\n"),
  ),
  blocks: some(tie("block"), 1),
}));

/** Pages as people write them: valid but for stray tags, with omitted tags and many spellings. */
export const writtenPages = fc
  .tuple(
    fc.constantFrom("<!DOCTYPE html>§", "<!doctype html><title n=§>T§</title><Body n=§>§"),
    blocks,
    blocks,
  )
  .map((parts) => numbered(parts.join("")));

const markup = fc.constantFrom(
  ...["<span>new</span>", "new &amp; text", "<b>1</b> <i>2</i>", "<!--new-->", "<img src=a>", " "],
  ...["<div>block</div>", "<p>one<p>two", "<li>item</li>", "<a href=x>link</a>", "<svg><g/></svg>"],
);
const wrapper = fc.constantFrom(
  "<div></div>",
  "<span class=w></span>",
  "<section><b></b></section>",
  "<a href=w></a>",
);
const value = fc.constantFrom("", "v", 'a"b', "<&amp;>", "é\n");
const none = fc.constant(null);

/** Each call is given a selection, its argument, and another selection. */
const CALLS = {
  attr: [value, (it, given) => it.attr("title", given)],
  removeAttr: [fc.constantFrom("class", "title", "hidden"), (it, name) => it.removeAttr(name)],
  addClass: [none, (it) => it.addClass("added")],
  css: [none, (it) => it.css("color", "red")],
  rename: [fc.constantFrom("div", "span", "h3", "b"), (it, name) => it.prop("tagName", name)],
  text: [value, (it, given) => it.text(given)],
  sameHTML: [none, (it) => it.each((at) => void it.eq(at).html(it.eq(at).html()))],
  editHTML: [
    none,
    (it) =>
      it.each(
        (at) =>
          void it.eq(at).html(
            it
              .eq(at)
              .html()
              .replace(/\bt(?=\d)/, "u"),
          ),
      ),
  ],
  editText: [
    none,
    (it) =>
      it
        .contents()
        .each((_, node) => void (node.type === "text" && Object.assign(node, { data: `[${node.data}]` }))),
  ],
  ...Object.fromEntries(
    words("html append prepend before after replaceWith").map((name) => [
      name,
      [markup, (it, given) => it[name](given)],
    ]),
  ),
  ...Object.fromEntries(
    words("wrap wrapInner").map((name) => [name, [wrapper, (it, given) => it[name](given)]]),
  ),
  wrapAll: [wrapper, (it, given) => it.wrapAll(given)],
  ...Object.fromEntries(words("remove empty unwrap").map((name) => [name, [none, (it) => it[name]()]])),
  strip: [none, (it) => it.each((at) => void it.eq(at).replaceWith(it.eq(at).contents()))],
  ...Object.fromEntries(
    words("appendTo prependTo insertBefore insertAfter").map((name) => [
      name,
      [none, (it, _, other) => it[name](other)],
    ]),
  ),
  moveBefore: [none, (it, _, other) => other.before(it)],
  moveContents: [none, (it, _, other) => other.append(it.contents())],
  clone: [none, (it, _, other) => other.after(it.clone())],
  cloneAndChange: [markup, (it, given, other) => other.append(it.clone().addClass("copy").append(given))],
};

const choice = fc.nat(1000);
export const calls = fc.array(
  fc.oneof(
    ...Object.entries(CALLS).map(([name, [given]]) =>
      fc.record({
        name: fc.constant(name),
        given,
        target: choice,
        other: choice,
        many: fc.nat(4).map((n) => n === 0),
      }),
    ),
  ),
  { minLength: 1, maxLength: 5 },
);

/** Elements whose content is not markup, or that can have none, are changed only from outside. */
const HOLDERS =
  "body *:not(br,img,hr,input,meta,link,col,script,style,textarea,title,iframe,noscript,noscript *,template,svg *)";

/** Makes a call on one element, or on all those of its name that are not nested. */
export function make($, { name, given, target, other, many }, selector = HOLDERS) {
  const all = $(selector);
  if (all.length === 0) return;
  const one = all.eq(target % all.length);
  const it = many
    ? all
        .filter(
          (_, each) =>
            each.name === one[0].name &&
            !$(each)
              .parents()
              .is((_, { name }) => name === each.name),
        )
        .slice(0, 8)
    : one;
  const outside = all.not(it).not(it.find("*"));
  const second = outside.eq(other % outside.length);
  if (CALLS[name][1].length < 3 || second.length > 0) CALLS[name][1](it, given, second);
}
