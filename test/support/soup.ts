import fc from "fast-check";

const words = (text) => text.split(" ");

const GROUPS = {
  tables: words("table tbody thead tfoot tr td th caption colgroup col"),
  formatting: words("a b i em font nobr u s code span sub"),
  blocks: words(
    "p div ul ol li dl dd dt h1 h2 pre blockquote address center hr section listing dialog summary",
  ),
  forms: words("form input button label fieldset legend option optgroup keygen"),
  foreign: words("svg math mi mtext annotation-xml foreignObject desc g clipPath mglyph"),
  outer: words("html head body frameset frame meta link noscript base template"),
  others: words("br img image object applet marquee ruby rb rt rp rtc x-y unknown param embed svg:a"),
  raw: words("script style title textarea xmp iframe noembed noframes"),
};

const ATTRIBUTES = [
  ...["", "", "", "", "", "", "/", " id=a", " id=b class='c d'", " type=hidden", " color=red", " hidden"],
  ...[' encoding="text/html"', " viewbox=0 xlink:href=x", ' title="a&amp;b&copy=1>"', " A=1 a=2"],
];
const TEXTS = ["x", "y z", " ", "\n", "\r\n", " x ", "&amp;", "&#32;", "&notit;", "<", "\0", "é😀", "</>"];
const OTHERS = ["<!--c-->", "<?pi?>", "<![CDATA[d]]>", "<!DOCTYPE html>"];

function token(names) {
  const name = fc.constantFrom(...names);
  const startTag = fc.tuple(name, fc.constantFrom(...ATTRIBUTES)).map(([tag, attributes]) => {
    // Raw text is closed at once: left open, it would swallow the rest of the case.
    return GROUPS.raw.includes(tag) ? `<${tag}${attributes}>r<i></${tag}>` : `<${tag}${attributes}>`;
  });
  return fc.oneof(
    { weight: 10, arbitrary: startTag },
    { weight: 6, arbitrary: name.map((tag) => `</${tag}>`) },
    { weight: 4, arbitrary: fc.constantFrom(...TEXTS) },
    { weight: 1, arbitrary: fc.constantFrom(...OTHERS) },
  );
}

const { tables, formatting, blocks, forms, foreign, outer } = GROUPS;
const EVERY = Object.values(GROUPS).flat();

/** Each case draws on one mix of names, so that those that interact meet often. */
const MIXES = [
  EVERY,
  [...tables, ...words("a b p div form input template script")],
  [...formatting, ...words("p div li table td button object")],
  words("a b i nobr p div"),
  [...blocks, ...forms, "b"],
  [...foreign, ...words("p b div table tr td font br a li")],
  [...outer, ...words("p b td col title noframes br svg input")],
];

/** Tag soup, as a list of tokens. `extra` names are mixed into every case. */
export const soupTokens = (extra = []) =>
  fc.oneof(...MIXES.map((mix) => fc.array(token([...mix, ...extra]), { maxLength: 30, size: "max" })));

export const soup = (extra = []) => soupTokens(extra).map((tokens) => tokens.join(""));

/** Contexts for parsing soup as a fragment. */
export const contexts = fc.constantFrom(
  ...words(
    "div p body html head table tbody tr td caption colgroup template frameset title script ul a button",
  ),
  { name: "svg", namespace: "http://www.w3.org/2000/svg" },
  { name: "foreignObject", namespace: "http://www.w3.org/2000/svg" },
  { name: "mi", namespace: "http://www.w3.org/1998/Math/MathML" },
);
