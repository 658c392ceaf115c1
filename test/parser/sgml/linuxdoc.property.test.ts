import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { DTD } from "../../../src/dtd/index.js";
import { catalogResolver } from "../../../src/node/catalog.js";
import { validate } from "../../../src/parser/index.js";
import { cutEvery } from "../../support/bytes.js";
import { callsOf } from "../../support/calls.js";
import {
  articles,
  bothReadings,
  DOCS,
  hasLinuxDoc,
  LINUXDOC_PACKAGES,
  linuxdoc,
  readPacked,
} from "../../support/linuxdoc.js";
import { describeWith } from "../../support/needs.js";
import { eventsOf } from "../../support/onsgmls.js";
import { CATALOG } from "../../support/real-dtds.js";
import { runs } from "../../support/runs.js";
import { Tally } from "../../support/tally.js";

/** Checks that the two agree on validity, and on all of a valid document. Tells whether it is valid. */
function compare(text, dtd) {
  const { errors, theirs, ours } = bothReadings(text, { dtd });
  const faults = validate(text, { dtd }).map(({ message }) => message);
  expect(faults.length === 0, [text, ...errors, ...faults].join("\n")).toBe(errors.length === 0);
  if (errors.length === 0) expect(ours, text).toEqual(theirs);
  return errors.length === 0;
}

describeWith(
  hasLinuxDoc && existsSync(`${DOCS}/guide.sgml.gz`),
  LINUXDOC_PACKAGES,
  "LinuxDoc beside onsgmls",
  () => {
    it.each(["guide.sgml.gz", "example/example.sgml.gz"])("reads %s alike", (name) => {
      const text = readPacked(name);
      expect(compare(text, linuxdoc())).toBe(true);
      const options = { dtdFromDoctype: true, resolve: catalogResolver([CATALOG]) };
      expect(eventsOf(text, options)).toEqual(eventsOf(text, { dtd: linuxdoc() }));
      expect(validate(text, options)).toEqual([]);
    });

    it("has its maps after toString", () => {
      const text = readPacked("guide.sgml.gz");
      expect(linuxdoc().warnings).toEqual([]);
      expect(eventsOf(text, { dtd: DTD.parse(linuxdoc().toString()) })).toEqual(
        eventsOf(text, { dtd: linuxdoc() }),
      );
    });

    it("reads generated articles alike, with any line ends", () => {
      const tally = new Tally({ strict: true });
      const property = fc.property(articles, (text) => {
        const dtd = linuxdoc();
        tally.count("invalid", !compare(text, dtd));
        expect(eventsOf(text.replaceAll("\n", "\r\n"), { dtd })).toEqual(eventsOf(text, { dtd }));
      });
      fc.assert(property, runs(60));
      tally.expectAtMost(0.3);
    });

    it("reads them the same in any chunks", () => {
      const property = fc.property(
        articles,
        fc.integer({ min: 1, max: 70 }),
        fc.boolean(),
        (article, size, dos) => {
          const text = dos ? article.replaceAll("\n", "\r\n") : article;
          const options = { dtd: linuxdoc() };
          expect(callsOf(cutEvery(text, size), options)).toEqual(callsOf([text], options));
        },
      );
      fc.assert(property, runs(60));
    });

    it("finds the same delimiters under any maps", () => {
      const delimiters = "&#RS; &#RE; &#TAB; &#SPACE; &#RS;B &#RS;&#RE; &#RS;B&#RE; B&#RE; BB - -- * ]".split(
        " ",
      );
      const entry = fc.tuple(
        fc.constantFrom(...delimiters),
        fc.constantFrom("data", "none", "text", "empty", "next"),
      );
      const map = fc
        .uniqueArray(entry, { minLength: 1, maxLength: 5, selector: ([delimiter]) => delimiter })
        .map((entries) => entries.map(([delimiter, name]) => `"${delimiter}" ${name}`).join(" "));
      const unit = fc.constantFrom(
        ..."\n\n\n  \t-*]x",
        "<a/y/",
        "<a>\n</a>",
        "<!---->",
        "&text\n",
        "<>",
        "<!USEMAP m>",
      );
      const tally = new Tally({ strict: true });
      const property = fc.property(
        map,
        map,
        fc.string({ unit, size: "+1", maxLength: 25 }),
        (outer, inner, content) => {
          const doctype = `<!DOCTYPE d [<!ELEMENT d - - (p+)> <!ELEMENT p O O (#PCDATA|a|e)*> <!ELEMENT a - - (#PCDATA|e)*>
        <!ELEMENT e - O EMPTY> <!ENTITY data CDATA "D"> <!ENTITY none ""> <!ENTITY text "T"> <!ENTITY empty "<e>">
        <!ENTITY next STARTTAG "p"> <!SHORTREF o ${outer}> <!SHORTREF m ${inner}> <!USEMAP o d> <!USEMAP m a>]>`;
          // onsgmls implies no start tag for the data that a short reference stands for, so the first is written.
          tally.count("invalid", !compare(`${doctype}<d><p>${content}x</d>`, DTD.parse(doctype)));
        },
      );
      fc.assert(property, runs(50));
      tally.expectAtMost(0.3);
    });
  },
);
