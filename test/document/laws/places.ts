// Where a node is in the source, as parse5 reads it.
import { FORMATTING, isOuter } from "../../support/source-alignment.js";
import {
  HTML,
  type Node,
  noscriptTest,
  outerTags,
  readSource,
  subtreeOf,
  type Token,
} from "../../support/source-reading.js";

export const VOID =
  "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr".split(
    " ",
  );

export const isHTML = (node: Node, ...names: string[]) =>
  node.namespaceURI === HTML && names.includes(node.tagName);
export const isVoid = (node: Node) => isHTML(node, ...VOID);
const isSelfClosed = (node: Node) => node.namespaceURI !== HTML && node.closedAt === undefined;
export const isPagePart = (node: Node) => isHTML(node, "html", "head", "body");

export const isPageEnd = ({ kind, name }: Token) => kind === "end" && (name === "body" || name === "html");

export function study(source: string) {
  const reading = readSource(source);
  const inNoscript = noscriptTest(source);
  return { ...reading, inNoscript, hides: (token: Token) => inNoscript(token.start, token.end) };
}
export type Page = ReturnType<typeof study>;

function ancestorsOf(node: Node) {
  return node.parentNode ? [node.parentNode, ...ancestorsOf(node.parentNode)] : [];
}

const isInTemplate = (node: Node) => ancestorsOf(node).at(-1)?.nodeName === "#document-fragment";

/** A tag is stray if it did nothing, or is a `</p>` that had to make its own element. */
export const isStray = ({ kind, owners, name }: Token) =>
  (kind === "start" || kind === "end") && owners.every(({ startTag }) => name === "p" && !startTag);

/** Whether a tag ends an element that began before this one, as a table does before what it pushes out. */
const endsEarlier = (token: Token, element: Node) =>
  token.owners.some((owner) => owner.endTag === token && owner.startTag?.start < element.startTag.start);

/** Whether a tag ends a copy of formatting, which may count as another element's end tag, or not. */
const endsCopy = ({ kind, name, owners }: Token) =>
  kind === "end" && FORMATTING.includes(name) && owners.some(({ startTag }) => !startTag);

/** The end tag that the author meant for an element which the parser had ended before it. */
function lateEndTag({ tokens }: Page, element: Node) {
  const name = element.tagName.toLowerCase();
  const outer = ancestorsOf(element).map(({ tagName }) => tagName?.toLowerCase());
  for (const token of tokens.filter(({ start }) => start > element.startTag.start)) {
    if (token.name === name) {
      if (token.kind === "start") return undefined;
      // One that came while the element was still open was out of its reach.
      if (token.start < (element.closedAt ?? Infinity)) continue;
      return isStray(token) ? token : undefined;
    }
    if (token.kind === "end" && (outer.includes(token.name) || endsEarlier(token, element))) return undefined;
  }
}

/**
 * The ignored end tag that may be the element's: one that came while it was open but out of reach, as in
 * `<li><ul></li>`, or after a tag that has the name of an element around it but did not end that.
 */
function unreachedEndTag({ tokens }: Page, element: Node) {
  const name = element.tagName.toLowerCase();
  const next = tokens.find(
    (token) => token.start > element.startTag.start && (token.name === name || endsEarlier(token, element)),
  );
  return next?.kind === "end" && next.name === name && isStray(next) ? next : undefined;
}

/** Whether a late end tag stands between the tags of a later element, as in `<p><ul></p></ul>`, and may be a stray of that. */
const isInLaterElement = (page: Page, element: Node, { start }: Token) =>
  subtreeOf(page.root).some(
    ({ startTag, endTag }) =>
      startTag?.start >= element.closedAt && startTag.start < start && endTag?.start > start,
  );

/**
 * The tags that the author wrote for an element. An edge is `doubtful` where more than one tag could be called
 * its own, so that the laws do not say which. A `rival` is a second such end tag, or one that could not end it.
 */
export function writtenTags(
  page: Page,
  element: Node,
): { start?: Token; end?: Token; rival?: Token; doubtful?: boolean } {
  const { startTag: start, endTag, tagName } = element;
  if (tagName === undefined) return {};
  if (isPagePart(element)) {
    const tags = outerTags(page, tagName, page.inNoscript);
    const named = page.tokens.filter(({ name }) => name === tagName);
    const frameset = page.tokens.find(({ name, owners }) => name === "frameset" && owners.length > 0);
    const content = frameset ?? outerTags(page, "body", page.inNoscript).start;
    const doubtful =
      named.some((token) => token.enclosed || (tagName === "head" && page.hides(token))) ||
      tags.end?.start < tags.start?.start ||
      (tagName === "html" && tags.start !== start) ||
      // The first `</head>` may well have ended the head, and then the last has no better claim.
      (tagName === "head" && named.filter(({ kind }) => kind === "end").length > 1) ||
      // A head that reaches into the body or the frames has no one content.
      (tagName === "head" && content?.start < (tags.end ?? tags.start)?.start);
    return { ...tags, doubtful };
  }
  if (isVoid(element) || (start && isSelfClosed(element) && start.text.endsWith("/>")))
    return { start, end: start };
  if (isHTML(element, "noscript")) {
    const end = page.tokens.find(
      (token) => token.kind === "end" && token.name === tagName && token.start > start.start,
    );
    const isNested = page.tokens.some(
      (token) => token.name === tagName && token.start > start.start && token.start < end?.start,
    );
    const hasTwo =
      page.tokens.find((token) => token.name === tagName && token.start > end?.start)?.kind === "end";
    const isSeen = !page.hides(start) && page.inNoscript(start.end, end?.start ?? page.source.length);
    return {
      start,
      end,
      doubtful: isNested || hasTwo || !isSeen || (endTag !== undefined && endTag !== end),
    };
  }
  // To a browser with scripts, an end tag in a `noscript` that began inside the element is no tag.
  const isUnseen = start && endTag && page.hides(endTag) && !page.hides(start);
  if (endTag) return { start, end: endTag, doubtful: element.torn || isUnseen };
  const end = start && lateEndTag(page, element);
  if (start && !end) return { start, rival: unreachedEndTag(page, element), doubtful: element.torn };
  const crosses = end && (page.hides(start) !== page.hides(end) || start.enclosed !== end.enclosed);
  const next = end && page.tokens.find((token) => token.name === end.name && token.start > end.start);
  const isEnclosed = end && isInLaterElement(page, element, end);
  const followsCopy = page.tokens.some(
    (tag) => tag.start > element.closedAt && tag.start < end?.start && endsCopy(tag),
  );
  const rival = next?.kind === "end" && isStray(next) ? next : undefined;
  return {
    start,
    end,
    rival,
    doubtful: element.torn || crosses || isEnclosed || followsCopy || rival !== undefined,
  };
}

/** Whether an element's end tag is its own beyond doubt, and so goes wherever the element goes. */
export const hasCertainEnd = (element: Node, { end, doubtful }: ReturnType<typeof writtenTags>) =>
  Boolean(element.startTag && !doubtful && (element.endTag || (end && isHTML(element, "noscript"))));

const HEAD_CONTENT =
  "head base basefont bgsound link meta noframes noscript script style template title".split(" ");

/** Where a head with no end tag stops for a browser with scripts, to which all of a `noscript` is head content. */
function endOfOpenHead(page: Page, from: number) {
  const fits = (token: Token) =>
    page.inNoscript(token.start) ||
    token.enclosed ||
    HEAD_CONTENT.includes(token.name) ||
    token.kind === "comment" ||
    token.kind === "doctype" ||
    token.text.replaceAll("</>", "").trim() === "" ||
    token.owners.some(({ parentNode }) => HEAD_CONTENT.includes(parentNode?.tagName)) ||
    token.owners.some(isInTemplate) ||
    (isStray(token) && token.name !== "body");
  return page.tokens.find((token) => token.start >= from && !fits(token))?.start ?? Infinity;
}

/** Where an element ends for a browser with scripts, if only markup in a `noscript` of its own ends it sooner. */
function endWithScripts(page: Page, { startTag, closedAt }: Node) {
  if (!startTag || closedAt === undefined || page.hides(startTag) || !page.inNoscript(closedAt)) return 0;
  const twin = subtreeOf(readSource(page.source, true).root).find(
    (node) => node.startTag?.start === startTag.start,
  );
  return twin === undefined ? 0 : (twin.endTag?.end ?? twin.closedAt ?? Infinity);
}

/** What becomes of a piece of source when a node, or its content, is taken out. */
export type Fate = "goes" | "stays" | "either";

/** Gives the fate of each token, and the range of the source that those span which need not stay. */
export function extentOf(page: Page, node: Node, contentOnly: boolean) {
  const inside = new Set(subtreeOf(node));
  const tags = writtenTags(page, node);
  const isOwn = (token) => token.owners.some((owner) => inside.has(owner));
  const own = page.tokens.filter(isOwn);
  const byTags = isPagePart(node) || isHTML(node, "noscript");
  const from = Math.min(own[0]?.start ?? Infinity, node.openedAt ?? Infinity, tags.start?.start ?? Infinity);
  const sure = own.at(-1)?.end ?? from;
  const isOpen =
    node.tagName !== undefined && (node.closedAt === undefined || isHTML(node, "noscript")) && !tags.end;
  const headEnd = isHTML(node, "head") && !tags.end ? endOfOpenHead(page, tags.start?.start ?? from) : 0;
  // Where text implies an element, `openedAt` is the start of the tag before that text.
  const firstText =
    own[0]?.kind === "text" && page.tokens[page.tokens.indexOf(own[0]) - 1]?.start === from
      ? own[0].start
      : 0;
  // An image in a `noscript` begins the body only without scripts. With them, what follows may still be the head's.
  const beginsHidden = isHTML(node, "body") && !tags.start && page.inNoscript(Math.max(from, firstText));
  const bodyStart = beginsHidden ? endOfOpenHead(page, from) : 0;
  const scriptedEnd = isPagePart(node) ? 0 : endWithScripts(page, node);
  const to = Math.max(
    scriptedEnd,
    sure,
    isOpen ? Infinity : (node.closedAt ?? 0),
    ...[tags.start, tags.end, tags.rival].map((tag) => tag?.end ?? 0),
  );
  const pushesOut = page.tokens.some(
    (token) => token.start > from && token.start < to && token.owners.length > 0 && !isOwn(token),
  );
  const bodyEnd = page.tokens.find(isPageEnd);

  // An end tag that was written for an element inside is that element's markup, however late it comes.
  const lateEnds = new Set(
    [...inside]
      .filter((each) => each !== node)
      .map((each) => writtenTags(page, each))
      .map(({ end, rival }) => end ?? rival),
  );

  function fateOf(token: Token): Fate {
    const { kind, name, owners, start } = token;
    if (token === tags.start || token === tags.end) {
      const isCertain = !tags.doubtful && (token === node.startTag || hasCertainEnd(node, tags));
      if (contentOnly) return tags.doubtful ? "either" : "stays";
      return isCertain && !isPagePart(node) ? "goes" : "either";
    }
    if (start >= (tags.start?.start ?? from) && start < headEnd && !isOwn(token)) return "either";
    if (start >= to && lateEnds.has(token)) return "either";
    if (start < from || start >= to) return "stays";
    if (start < bodyStart || (start >= node.closedAt && start < scriptedEnd)) return "either";
    if (byTags && tags.doubtful) return "either";
    if (byTags) {
      if (start < tags.start?.start) return "stays";
      if (start > tags.end?.start) return isOwn(token) && !page.hides(token) ? "either" : "stays";
      if (tags.end && !tags.start && !isOwn(token)) return "either";
      if (isOuter(name) || name === "noscript") return "either";
      if (tags.start && tags.end) return kind === "end" || kind === "doctype" ? "either" : "goes";
      // With no written tag, the element is only what the parser made of it.
      if (isPagePart(node) && (page.hides(token) || kind === "comment")) return "either";
    }
    if (kind === "start" && (name === "body" || name === "html") && owners.length === 0) {
      // Among frames a `<body>` gives no attributes, and is as stray as any tag.
      const isIgnored = name === "body" && isHTML(node, "frameset");
      return token.enclosed || page.hides(token) || isIgnored ? "either" : "stays";
    }
    if (kind === "end" && name === "noscript" && !page.hides(token) && page.inNoscript(start)) {
      const opener = page.tokens.findLast(
        (each) => each.kind === "start" && each.name === name && each.start < start && !page.hides(each),
      );
      // If it is also the end tag of an inner `noscript` that goes, law 5 judges whether it was needed.
      if (!isOwn(opener)) return isOwn(token) ? "either" : "stays";
    }
    if (kind === "end" && (name === "body" || name === "html") && start >= sure && !byTags) {
      return token.enclosed || page.hides(token) ? "either" : "stays";
    }
    if (owners.length === 0) {
      const isEnclosed =
        !contentOnly && !pushesOut && node.startTag && node.endTag && !node.torn && start < node.endTag.start;
      return isEnclosed && kind !== "text" && !isOuter(name) && name !== "noscript" ? "goes" : "either";
    }
    // White space after the body's end tag is in an open element only by the parser's doing.
    // So is its joining a text from before that tag.
    const isTrailing = kind === "text" && start > bodyEnd?.start && token.text.trim() === "";
    const hasJoined = () =>
      page.tokens.some((tag) => isPageEnd(tag) && from < tag.start && tag.start < start);
    if (isTrailing && (node.tagName || hasJoined())) return "either";
    // Among a template's columns, too, words are ignored.
    const isAmongColumns = (text: Node) =>
      isInTemplate(text) && text.parentNode.childNodes.some((each) => isHTML(each, "col"));
    if (kind === "text" && /\S/.test(token.text) && owners.some(isAmongColumns)) return "either";
    // Of a text in or after a frameset only the white space is content, and the rest is ignored.
    const isAmongFrames = ({ parentNode }: Node) =>
      [parentNode, ...parentNode.childNodes].some((each) => isHTML(each, "frameset"));
    if (kind === "text" && owners.some(isAmongFrames)) return "either";
    // An end tag may also end formatting that began outside.
    if (kind === "end") return "either";
    if (owners.every((owner) => inside.has(owner))) return isOuter(name) ? "either" : "goes";
    return isOwn(token) || (isHTML(node, "noscript") && !tags.end) ? "either" : "stays";
  }
  const fates = new Map(page.tokens.map((token) => [token, fateOf(token)]));
  return { fates, from, to, tags, isOwn, headEnd };
}

/**
 * Whether a `<frameset>` counts only with scripts, since content in a `noscript` has begun a body without them. The
 * two kinds of browser then share no outline, and any content that an edit adds turns the frames off for both.
 */
export function hasFramesOnlyWithScripts({ source, root }: Page) {
  const hasFrames = (top: Node) => subtreeOf(top).some((node) => isHTML(node, "frameset"));
  return /<frameset/i.test(source) && !hasFrames(root) && hasFrames(readSource(source, true).root);
}
