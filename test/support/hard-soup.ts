import fc from "fast-check";
import { soup, soupTokens } from "./soup.js";

const parts = (text) => text.split("|");
const mix = (tokens, maxLength = 14) =>
  fc.array(fc.constantFrom(...tokens), { minLength: 2, maxLength, size: "max" }).map((list) => list.join(""));

const TEXT = parts("x|y| |\n|<!--c-->");
const OUTER = parts("<html>|<head>|</head>|<body>|<body id=b>|</body>|</html>|<!DOCTYPE html>");
const OF_HEAD = parts("<link>|<meta>|<title>t</title>|<style>s</style>|<script>j</script>");
const OF_BODY = parts("<img src=p>|<p>|</p>|<div>|</div>|<a href=h>|</a>|<b>|</b>|<iframe>f</iframe>");
const NOSCRIPT = parts("<noscript>|<noscript>|</noscript>|</noscript>|<noscript><img src=p></noscript>");

/** Pages with the usual outline, and anything in each of its parts. */
const outlined = (tokens) => {
  const part = fc.array(fc.constantFrom(...tokens), { maxLength: 4 }).map((list) => list.join(""));
  const rare = fc.oneof(fc.constant(""), fc.constant(""), part);
  return fc
    .tuple(rare, part, rare, part, rare, rare)
    .map(([a, b, c, d, e, f]) => `${a}<html><head>${b}</head>${c}<body class=k>${d}</body>${e}</html>${f}`);
};

const HIDDEN = fc
  .array(fc.constantFrom(...TEXT, ...OF_HEAD, ...OF_BODY), { maxLength: 3 })
  .map((list) => `<noscript>${list.join("")}</noscript>`);

/** Soup in which a `noscript` is seldom far, in the head or the body, closed or not. */
export const noscriptSoup = fc.oneof(
  mix([...NOSCRIPT, ...NOSCRIPT, ...TEXT, ...OUTER, ...OF_HEAD, ...OF_BODY]),
  outlined([...NOSCRIPT, ...NOSCRIPT, ...TEXT, ...OF_HEAD, ...OF_BODY]),
  fc
    .tuple(outlined([...TEXT, ...OF_HEAD, "<p>"]), HIDDEN, HIDDEN)
    .map(([page, first, second]) =>
      page.replace("</head>", `${first}</head>`).replace("</body>", `${second}</body>`),
    ),
  fc
    .tuple(soupTokens(), HIDDEN, fc.nat(8))
    .map(([tokens, hidden, at]) => tokens.slice(0, 12).toSpliced(at, 0, hidden).join("")),
);

/** Soup whose `html`, `head` and `body` tags come early, late, twice or not at all. */
export const outlineSoup = fc.oneof(
  mix([...OUTER, ...OUTER, ...TEXT, ...OF_HEAD, ...OF_BODY]),
  outlined([...TEXT, ...OF_HEAD, ...OF_BODY, "<body id=b>", "</body>"]),
);

/** Soup of elements that overlap, are ended early, or are pushed out of tables. */
export const misnestedSoup = fc.oneof(
  mix([
    ...TEXT,
    ...parts("<a href=h>|</a>|<b>|</b>|<i>|</i>|<p>|</p>|<div>|</div>|<ul>|<li>|</li>|</ul>|<img>|</img>"),
  ]),
  mix([
    ...TEXT,
    ...parts("<table>|<table>|</table>|<tr>|</tr>|<td>|</td>|<form>|</form>|<b>|</b>|<div>|</div>"),
  ]),
  mix([
    ...TEXT,
    ...parts("<p>|</p>|<div>|</div>|<span>|</span>|<pre>|</pre>|<|&am|p;|\r|<svg>|</svg>|<![CDATA[d]]>"),
  ]),
);

const ENDINGS = [...Array(12).fill(""), "<!--open", "<i title='open", "&am", "\r", "<"];

/** All kinds of soup, now and then cut off in the middle of a token. */
export const hardSoup = fc
  .tuple(fc.oneof(soup(), noscriptSoup, outlineSoup, misnestedSoup), fc.constantFrom(...ENDINGS))
  .map((both) => both.join(""));
