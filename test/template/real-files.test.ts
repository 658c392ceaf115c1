// The everyday jobs on real templates, judged by each template's own engine and by parse5.

import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../src/index.js";
import { describeWith } from "../support/needs.js";
import { pages } from "../support/pages.js";
import { corpora, filesOf } from "./engines/corpora.js";
import { readers } from "./engines/readers.js";
import { element, findAll, outline, replace } from "./engines/trees.js";

/** Each job as a call, and as a change of the engine's tree. */
const JOBS = {
  "an attribute on every link and image": {
    names: ["a", "img"],
    call: (doc, target) => doc.setAttribute(target, "data-new", "1"),
    change: ({ node }) => Object.assign(node.attributes, { "data-new": "1" }),
  },
  "markup before every table": {
    names: ["table"],
    call: (doc, target) => doc.insertBeforeStart(target, "<ins>new</ins>"),
    change: (found) => replace(found, element("ins", {}, ["new"]), found.node),
  },
  "markup at the end of the head": {
    names: ["head"],
    appliesTo: (source) => /<head[\s>]/.test(source),
    call: (doc, target) => doc.insertBeforeEnd(target, '<meta name="new">'),
    change: ({ node }) => node.children.push(element("meta", { name: "new" })),
  },
};

/** The edited source, or the refusal. */
function attempt({ names, call }, source, dtd) {
  const doc = HTMLDocument.parse(source, { dtd });
  try {
    for (const target of doc.querySelectorAll(names.join())) call(doc, target);
    return { edited: doc.toHTML() };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { refusal: error.message };
  }
}

const report = (line) => process.env.TALLY && console.log(line);

for (const corpus of corpora) {
  const { name, needs, folder, dtd } = corpus;
  const read = readers[corpus.reader];

  describeWith(folder !== null && existsSync(folder), needs, `the templates of ${name}`, () => {
    it("take the everyday jobs, and none is damaged", () => {
      const files = filesOf(corpus);
      const originals = read(files.map(({ source }) => source));
      expect.soft(files.filter((_, at) => originals[at].error).map((file) => file.name)).toEqual([]);
      const cases = files.flatMap((file, at) =>
        Object.entries(JOBS)
          .filter(([, job]) => originals[at].tree && (job.appliesTo?.(file.source) ?? true))
          .map(([title, job]) => {
            const tree = structuredClone(originals[at].tree);
            const targets = findAll(tree, (node) => job.names.includes(node.name));
            for (const found of targets) job.change(found);
            const meant = { code: originals[at].code, outline: outline(tree) };
            return { ...file, title, meant, targets: targets.length, ...attempt(job, file.source, dtd) };
          }),
      );
      const made = cases.filter(
        ({ edited, source, targets }) => edited && (targets > 0 || edited !== source),
      );
      for (const [at, { error, code, tree }] of read(made.map(({ edited }) => edited)).entries()) {
        expect
          .soft(error ?? { code, outline: outline(tree) }, `${made[at].title} in ${made[at].name}`)
          .toEqual(made[at].meant);
      }
      const refused = cases.filter(({ refusal }) => refusal !== undefined);
      const targets = made.reduce((sum, each) => sum + each.targets, 0);
      report(
        `${name}: ${files.length} files, ${made.length} jobs on ${targets} elements, ${refused.length} refused`,
      );
      expect(made.length).toBeGreaterThan(5);
      const reasons = refused.map((each) => `${each.name}: ${each.refusal}`).join("\n");
      expect(new Set(refused.map((each) => each.name)).size, reasons).toBeLessThanOrEqual(files.length / 100);
    });

    it("are recognized by their names, and mostly by their content alone", () => {
      const files = filesOf(corpus);
      const picked = (source, fileName) => HTMLDocument.parse(source, { dtd: "auto", fileName }).dtd.name;
      // A file that has no delimiter outside its scripts is plain HTML, to go by its content.
      const withCode = files.filter(({ source }) =>
        /[{]|<[?%]|<template/.test(source.replace(/<(script|style)\b.*?<\/\1>/gs, "")),
      );
      const misnamed = withCode.filter((file) => picked(file.source, file.name) !== dtd);
      const missed = withCode.filter(({ source }) => picked(source) !== dtd);
      report(
        `${name}: of ${withCode.length}, auto misses ${misnamed.length} with names, ${missed.length} without`,
      );
      expect(misnamed.map((file) => file.name)).toEqual([]);
      expect(missed.length, missed.map((file) => file.name).join()).toBeLessThanOrEqual(withCode.length / 20);
    });
  });
}

describe("real pages that are no templates", () => {
  const sample = pages.filter((_, at) => process.env.PAGE === "all" || at % 6 === 0);

  it("stay html5 under auto, and take an attribute on every link and image", () => {
    const job = JOBS["an attribute on every link and image"];
    for (const { name, text } of sample) {
      expect.soft(HTMLDocument.parse(text(), { dtd: "auto" }).dtd.name, name).toBe("html5");
      expect.soft(attempt(job, text(), "html5").refusal, name).toBeUndefined();
    }
  });
});
