// The last step of applying a tree: no browser may find a tag in the source that the tree did not show.

import { HTMLDocument } from "../document/index.js";
import {
  codesIn,
  grammarOptions,
  inTheWay,
  Role,
  refusal,
  rewritingPlan,
  subtreeOf,
  type Tree,
  type Trust,
  unseenPlan,
} from "../document/internal.js";
import { DTD } from "../dtd/dtd.js";
import { UsageError } from "../errors.js";
import {
  claimantOfName,
  isGuessed,
  type Move,
  type ParserOptions,
  parse,
  type Tag,
} from "../parser/internal.js";
import type { Dialect } from "./dialect.js";
import { markupOf } from "./markup.js";
import { originalsOf } from "./mirror.js";

/** Older browsers ignore most tags in a `select`, and so find an image in `<select><style></select><img></style>`. */
const RAW_IN_SELECT =
  "select :is(style, title, xmp, iframe, noembed, noframes, plaintext, svg textarea, math textarea)";

const HIDES_TAGS = "a browser may find tags in it that the tree does not show";
const UNTRUSTED = `name the DTD: "html5" for input that you don't trust`;

/**
 * Takes out what a tree did not show. If that is not enough, the document is written anew from its tree, unless it is a
 * page that was edited in place: that is refused.
 */
export function vet(document: HTMLDocument, dialect: Dialect, isRebuilt: boolean): void {
  const { tree } = document;
  const { name } = document.dtd;
  if (choseItsGrammar(tree)) {
    const why = `only its content says that this input is ${name}, and ${HIDES_TAGS}; ${UNTRUSTED}, or "${name}"`;
    if (isRebuilt) throw refusal(why);
    checkHidesNothing(document, why);
  }
  // A template is a program: a tag that we ignore may count in another branch, and its code can write anything.
  const isTemplate = tree.grammar.language !== null;
  if (isTemplate && !isRebuilt) return;
  const keepsCode = isTemplate && subtreeOf(tree.container).some(({ type }) => type === "instruction");
  if (keepsCode || tree.syntax.tokenizer !== "html") {
    if (isRebuilt)
      checkHidesNothing(document, `this input was read as ${name}, and ${HIDES_TAGS}; ${UNTRUSTED}`);
    return;
  }
  const trust: Trust = { isPage: isWholePage(document, isRebuilt), isRebuilt, hiddenIn: dialect.hiddenIn };
  const dropUnseen = (): void => {
    const plan = unseenPlan(tree, trust);
    if (plan !== null) document.edits.commit(plan);
  };
  try {
    document.transaction(() => {
      dropUnseen();
      checkNoCodeLeft(tree);
      checkOtherReadings(document, trust);
      if (isRebuilt && !trust.isPage) checkClosed(document);
    });
  } catch (error) {
    if (!(error instanceof UsageError) || isTemplate || (trust.isPage && !isRebuilt)) throw error;
    const shown = shownIn(tree);
    writeAnew(document);
    dropUnseen();
    checkReading(document.toHTML(), optionsOf(tree), (tag) => isAmong(tag, shown));
    checkOtherReadings(document, trust);
  }
}

/** Whether the input itself has made us read it otherwise than a browser would. A file's name is the caller's word. */
function choseItsGrammar({ options, grammar, syntax }: Tree): boolean {
  if (!isGuessed(options) || (syntax.recoversLikeBrowser && grammar.language === null)) return false;
  return [undefined, DTD.get()].includes(claimantOfName(options.fileName ?? ""));
}

/** Among the facts of a tag, one that can run or load something. */
const ACTIVE =
  /^(?:script|style|iframe|frame|object|embed|base|meta|form)$|^\S+ (?:on\w+|srcdoc) |^[^:]*s\s*c\s*r\s*i\s*p\s*t\s*:/i;

/** In `<p title="{{ "><img onerror=…> }}">`, what is code to a template is an image to a browser. */
function checkHidesNothing(document: HTMLDocument, why: string): void {
  const shown = shownIn(document.tree);
  const isHarmless = (tag: Tag): boolean =>
    factsOf(tag).every((fact) => shown.has(fact) || !ACTIVE.test(fact));
  // The page around it would finish a tag that is cut off.
  for (const options of [{}, { context: "div", scripting: true }])
    checkReading(`${document.toHTML()}"'>`, options, isHarmless, why);
}

/** A sanitizer drops the code between tags, but takes that in `<a href="{# / #}javascript:a()">` for a harmless value. */
function checkNoCodeLeft(tree: Tree): void {
  const { source } = tree;
  const { language } = tree.grammar;
  if (language === null) return;
  const index = source.slice(0, source.count).findIndex((token) => codesIn(token, language).length > 0);
  if (index >= 0) throw inTheWay(tree, index, `a sanitizer would take this code for text; ${UNTRUSTED}`);
}

/** A fragment ignores the tags of a page, which count here only at its start. From a rebuilt tree ignored tags go. */
function isWholePage(document: HTMLDocument, isRebuilt: boolean): boolean {
  const { tree } = document;
  if (isRebuilt)
    return !tree.isFragment && (tree.doctype !== null || document.querySelector("html")?.implied === false);
  return (tree.isFragment ? /^\s*<(?:!doctype|html[\s>])/i : /<(?:!doctype|html[\s>])/i).test(
    document.toHTML(),
  );
}

function optionsOf(tree: Tree): ParserOptions {
  return { ...grammarOptions(tree), fragment: tree.options.fragment, context: tree.options.context };
}

/** Reads the source as a browser that runs scripts does, and a part also as the content of a `div`. */
function checkOtherReadings(document: HTMLDocument, { isPage }: Trust): void {
  const { tree } = document;
  const doubtful = document.querySelector(RAW_IN_SELECT);
  if (doubtful !== null)
    throw refusal(`browsers differ on whether a <${doubtful.name}> in a <select> holds text or markup`);
  const readings: ParserOptions[] = [];
  if (tree.repairs.hasNoscript && tree.options.scripting !== true) readings.push({ scripting: true });
  if ((!isPage || tree.isFragment) && tree.options.context === undefined)
    readings.push({ context: "div", scripting: true });
  const { source } = tree;
  let shown: Set<string> | undefined;
  const isShown = (tag: Tag): boolean => {
    const index = source.indexAt(tag.start);
    if (source.roleAt(index) === Role.Start && source.offsetOf(index) === tag.start) return true;
    shown ??= shownIn(tree);
    return isAmong(tag, shown);
  };
  for (const reading of readings)
    checkReading(document.toHTML(), { ...optionsOf(tree), ...reading }, isShown);
}

function checkReading(
  source: string,
  options: ParserOptions,
  isShown: (tag: Tag) => boolean,
  why?: string,
): void {
  const handleStartTag = (tag: Tag): void => {
    if (tag.implied || source[tag.start + 1] === "/" || isShown(tag)) return;
    throw refusal(
      why ??
        `a browser that runs scripts would find a <${tag.name}> that the tree does not show; ` +
          "parse the document with { scripting: true } to see it",
    );
  };
  // A second `<body>` gives its attributes to the first.
  const handleMove = (move: Move): void => void (move.type === "attributes" && handleStartTag(move.source));
  parse(source, { handleStartTag, handleMove }, options);
}

function isAmong(tag: Tag, shown: ReadonlySet<string>): boolean {
  return factsOf(tag).every((fact) => shown.has(fact));
}

function shownIn({ container }: Tree): Set<string> {
  return new Set(subtreeOf(container).flatMap((node) => (node.type === "element" ? factsOf(node) : [])));
}

/** An element's name, and each attribute with that name. SVG spells some names in another letter case. */
function factsOf({ name, attributes }: Pick<Tag, "name" | "attributes">): string[] {
  const element = name.toLowerCase();
  return [element, ...Array.from(attributes, ([key, value]) => `${element} ${key.toLowerCase()} ${value}`)];
}

/** After `<p><a href=x></p>` the link goes on in the page around it, and so does the form after `<div><form></div>`. */
function checkClosed(document: HTMLDocument): void {
  const page = `<section>${document.toHTML()}</section>text<form>`;
  const { lastChild } = HTMLDocument.parseFragment(page, {
    ...grammarOptions(document.tree),
    context: "div",
  });
  if (lastChild?.type !== "element" || lastChild.name !== "form") throw refusal("an element would stay open");
}

function writeAnew(document: HTMLDocument): void {
  const { tree } = document;
  const [root] = originalsOf(tree);
  const markup = markupOf(root.children, tree.container.kind, tree, ({ type, node }) => {
    if (type === "doctype" && node !== null)
      return tree.source.at(tree.source.firstIndexOf(node)).passage.text;
    return null;
  });
  document.edits.commit(rewritingPlan(tree, markup, optionsOf(tree)));
}
