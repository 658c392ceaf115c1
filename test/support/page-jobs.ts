// Everyday jobs on real pages, judged on the source text and in Chromium. The benchmark prints the counts.
import { readFileSync } from "node:fs";
import { align, alikeExcept, areNeedless, excerpt, isOmitted, isOuter, tagAt } from "./source-alignment.js";
import { noscriptTest, outerTags, readSource, subtreeOf } from "./source-reading.js";

const IMAGE = '<img src="swapped.png" data-job>';
const WRAPPER = "<div data-job>";
const NOTE = "<span data-job>note</span>";
const META = '<meta name="added" data-job>';
const NAV = "<nav data-job>menu</nav>";

/**
 * `edit` does a job through the public interface. The rest tells the judges what to expect: the name of the
 * elements that it is done to, whether those go, the markup that comes once for each, and the tag at its place.
 */
export const JOBS = {
  attribute: {
    title: "set `rel` on every link",
    target: "a",
    edit: (doc, link) => doc.setAttribute(link, "rel", "nofollow"),
  },
  scripts: {
    title: "remove every script",
    target: "script",
    removes: true,
    edit: (doc, script) => doc.removeElement(script),
  },
  images: {
    title: "swap every image",
    target: "img",
    removes: true,
    markup: IMAGE,
    edit: (doc, image) => doc.setOuterHTML(image, IMAGE),
  },
  tables: {
    title: "wrap every table",
    target: "table",
    markup: WRAPPER,
    edit: (doc, table) => doc.wrapElement(table, `${WRAPPER}</div>`),
  },
  afterLinks: {
    title: "markup after every link",
    target: "a",
    skipsCopies: true,
    markup: NOTE,
    edit: (doc, link) => doc.insertAfterEnd(link, NOTE),
  },
  head: {
    title: "add to the head",
    target: "head",
    edge: "end",
    markup: META,
    edit: (doc, head) => doc.insertBeforeEnd(head, META),
  },
  bodyStart: {
    title: "add at the start of the body",
    target: "body",
    edge: "start",
    markup: NAV,
    edit: (doc, body) => doc.insertAfterStart(body, NAV),
  },
  bodyEnd: {
    title: "add at the end of the body",
    target: "body",
    edge: "end",
    markup: NAV,
    edit: (doc, body) => doc.insertBeforeEnd(body, NAV),
  },
};

/** Gives the output of a job, or why it was refused. */
export function doJob({ HTMLDocument, UsageError }, job: string, input: string) {
  const { target, skipsCopies, edit } = JOBS[job];
  const doc = HTMLDocument.parse(input);
  try {
    for (const element of doc.querySelectorAll(target).filter(({ implied }) => !(skipsCopies && implied))) {
      edit(doc, element);
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { refusal: error.message };
  }
  return { output: doc.toHTML() };
}

/** The elements that a selector can find, which leaves out the content of templates. */
const elementsOf = ({ root }) =>
  subtreeOf(root, (node) => node.childNodes ?? []).filter(({ tagName }) => tagName);

/** All that the judges know of a page before any job. */
export function studyPage(input: string) {
  const reading = readSource(input);
  // A second parse is dear, and matters only for a tag of the page's own that comes after an open `<noscript>`.
  let isOpen = false;
  const inDoubt = reading.tokens.some(({ kind, name }) => {
    if (name === "noscript") isOpen = kind === "start";
    return isOpen && isOuter(name);
  });
  const inNoscript = inDoubt ? noscriptTest(input) : () => false;
  const written = new Set(
    reading.tokens
      .filter(({ name, start, end }) => isOuter(name) && !inNoscript(start, end))
      .map(({ kind, name }) => `${kind} ${name}`),
  );
  const placeOf = (job) => {
    const { target, edge } = JOBS[job];
    const tag = edge && outerTags(reading, target, inNoscript)[edge];
    return edge === "start" ? tag?.end : tag?.start;
  };
  return { input, tokens: reading.tokens, elements: elementsOf(reading), written, placeOf };
}

/** The ranges of an output that are the markup asked for, in order. */
function askedRanges(job, output) {
  const { markup } = JOBS[job];
  const ranges = [];
  for (let at = markup ? output.indexOf(markup) : -1; at >= 0; at = output.indexOf(markup, at + 1)) {
    ranges.push([at, at + markup.length]);
  }
  const count = ranges.length;
  if (markup === WRAPPER && count > 0) {
    for (const { startTag, endTag } of elementsOf(readSource(output))) {
      if (startTag?.text === WRAPPER && endTag) ranges.push([endTag.start, endTag.end]);
    }
  }
  return { count, ranges: ranges.sort(([first], [second]) => first - second) };
}

function without(text, ranges) {
  return [[0, 0], ...ranges].map(([, end], index) => text.slice(end, ranges[index]?.[0])).join("");
}

function piecesOf(tokens, job) {
  return tokens.map(({ kind, name, text, start, owners }) => {
    const isStray = kind === "end" && owners.length === 0;
    return {
      text,
      start,
      droppable: kind === "unfinished" || (isStray && job === "tables" && name === "div"),
    };
  });
}

/** Gives where an output first differs from the input by more than the `rel` of its links, if it does. */
function compareLinks(tokens, output) {
  let at = 0;
  for (const { kind, name, text, start } of tokens) {
    const tag = kind === "start" && name === "a" ? tagAt(output, at)?.text : undefined;
    if (tag ? !alikeExcept("rel", text, tag) : !output.startsWith(text, at))
      return { input: start, output: at };
    at += (tag ?? text).length;
  }
  return at < output.length ? { input: Infinity, output: at } : undefined;
}

/**
 * Judges an output as text. It is `exact` if it differs from the input by just what was asked, has `tags` if omitted
 * tags had to be written as well, and is otherwise `wrong`.
 */
export function judgeSource(page: ReturnType<typeof studyPage>, job: string, output: string) {
  const { target, removes, skipsCopies, markup } = JOBS[job];
  const { input, tokens, written } = page;
  const wrong = (fault) => ({ verdict: "wrong", fault });
  const targets = page.elements.filter(
    ({ tagName, startTag }) => tagName === target && (startTag || !skipsCopies),
  );
  const { count, ranges } = askedRanges(job, output);
  if (markup && count !== targets.length)
    return wrong(`the markup is there ${count} times, not ${targets.length}`);

  const early = job === "tables" ? output.search(/<div data-job>(?!<table)/i) : -1;
  if (early >= 0) return wrong(`the wrapper is not at its table: ${excerpt(output, early)}`);

  const gone = new Set(removes ? targets.flatMap((element) => subtreeOf(element)) : []);
  const kept = tokens.filter(({ owners }) => !owners.some((owner) => gone.has(owner)));
  const rest = without(output, ranges);
  const explain = () => {
    // Copies get the attribute too, so that job never has a reason to write a tag.
    if (job === "attribute") return { extras: [], stuck: compareLinks(kept, rest) };
    if (rest === kept.map(({ text }) => text).join("")) return { extras: [] };
    return align(piecesOf(kept, job), [], rest, { mayAdd: (tag) => isOmitted(tag, written) });
  };
  const { extras, stuck } = explain();
  if (stuck) return wrong(`${excerpt(input, stuck.input)} became ${excerpt(rest, stuck.output)}`);

  const place = page.placeOf(job);
  if (place !== undefined && count > 0) {
    const [[at]] = ranges;
    const added = extras
      .filter((extra) => extra.at < at)
      .reduce((sum, { was, now }) => sum + now.length - was.length, 0);
    if (at - added !== place) return wrong(`not at ${excerpt(input, place)} but at ${excerpt(output, at)}`);
  }
  if (extras.length === 0) return { verdict: "exact" };
  const inOutput = extras.map((extra) => {
    let { at } = extra;
    for (const [start, end] of ranges) if (start <= at) at += end - start;
    return { ...extra, at };
  });
  if (!areNeedless(inOutput, output)) return { verdict: "tags" };
  return wrong(`a needless change at ${excerpt(output, inOutput[0].at)}`);
}

/** An output as strings and ranges of the input, which is far less to send. */
function compress(input, output) {
  const KEY = 48;
  const parts = [];
  let from = 0;
  for (let at = 0; at < output.length; ) {
    const near = input.slice(from, from + 20_000).indexOf(output.slice(at, at + KEY));
    if (near < 0) {
      parts.push(output.slice(at, at + KEY));
      at += KEY;
      continue;
    }
    const start = from + near;
    for (from = start; at < output.length && input.charCodeAt(from) === output.charCodeAt(at); at++) from++;
    parts.push([start, from]);
  }
  return parts;
}

/** Gives a function that says what a browser with scripting on finds wrong with each job's output, or null. */
export async function browserJudge(browser) {
  const module = readFileSync(new URL("page-jobs-in-browser.js", import.meta.url), "utf8");
  const judge = await browser.define(module.replace(/^export /m, ""));
  return (page: ReturnType<typeof studyPage>, results: { job: string; output: string }[]) =>
    judge(
      page.input,
      page.tokens.filter(({ kind, name }) => kind === "start" && name === "a").map(({ start }) => start + 2),
      results.map(({ job, output }) => ({
        job,
        markup: JOBS[job].markup ?? "",
        place: page.placeOf(job),
        output: compress(page.input, output),
      })),
    );
}

/**
 * Does the jobs on the pages. Each result has the `page`, the `job`, a `verdict` on the source with its `fault`,
 * and `inBrowser`, which is null if Chromium sees what was intended.
 */
export async function judgePages(library, pages, jobs: string[], browser?) {
  const judge = browser && (await browserJudge(browser));
  const results = [];
  const asked = [];
  for (const { name, text } of pages) {
    const page = studyPage(text());
    const done = [];
    for (const job of jobs) {
      const { output, refusal } = doJob(library, job, page.input);
      const verdict = refusal ? { verdict: "refused", fault: refusal } : judgeSource(page, job, output);
      const result = { page: name, job, ...verdict };
      results.push(result);
      if (!refusal) done.push({ job, output, result });
    }
    if (!judge) continue;
    // Chromium judges this page while the next is edited.
    const keep = (faults) => {
      for (const [index, { result }] of done.entries()) result.inBrowser = faults[index];
    };
    asked.push(judge(page, done).then(keep));
    await new Promise(setImmediate);
    await asked.at(-4);
  }
  await Promise.all(asked);
  return results;
}
