import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DTD } from "../../src/dtd/index.js";
import { subjectsOf } from "../../src/dtd/rules.js";
import { loadDTD } from "../../src/node/load-dtd.js";
import { describeWith } from "../support/needs.js";

const W3C = "/usr/share/xml/w3c-sgml-lib/schema/dtd";
const CATALOG = "/etc/sgml/catalog";

const OFFICIAL = {
  "html401-strict": `${W3C}/REC-html401-19991224/strict.dtd`,
  "html401-transitional": `${W3C}/REC-html401-19991224/loose.dtd`,
  "html401-frameset": `${W3C}/REC-html401-19991224/frameset.dtd`,
  html32: `${W3C}/REC-html32-19970114/HTML32.dtd`,
};

// For the W3C's file, Debian's catalog supplies HTML 2's shorter entity set. This copy has all of Latin-1.
const WITH_ENTITIES = { ...OFFICIAL, html32: "/usr/share/sgml/html/dtd/html-3.2.dtd" };

const byName = (declarations) => Object.fromEntries(declarations.map((item) => [item.name, item]));

describeWith(
  [CATALOG, OFFICIAL.html32, ...Object.values(WITH_ENTITIES)].every((path) => existsSync(path)),
  "Debian's w3c-sgml-lib and sgml-data",
  "the legacy DTDs and the W3C's",
  () => {
    describe.each(Object.keys(OFFICIAL))("%s", (name) => {
      const load = (paths) => loadDTD(paths[name], { catalogs: [CATALOG] });

      it("declares the same elements, content models and attributes", () => {
        expect(DTD.get(name).elements.length).toBeGreaterThanOrEqual(70);
        expect(byName(DTD.get(name).elements)).toEqual(byName(load(OFFICIAL).elements));
      });

      it("declares the same entities", () => {
        expect(DTD.get(name).entities).toHaveLength(name === "html32" ? 99 : 252);
        expect(byName(DTD.get(name).entities)).toEqual(byName(load(WITH_ENTITIES).entities));
      });
    });
  },
);

describe.each(Object.keys(OFFICIAL))("%s", (name) => {
  it("is plain SGML with html as its root", () => {
    expect(DTD.get(name)).toMatchObject({ syntax: "sgml", root: "html", warnings: [] });
  });

  it("says how its elements are shown, and names no others", () => {
    const dtd = DTD.get(name);
    expect([...subjectsOf(dtd.rules, "block")]).toEqual(expect.arrayContaining(["p", "li", "td", "h1"]));
    expect(subjectsOf(dtd.rules, "block")).not.toContain("a");
    expect(subjectsOf(dtd.rules, "hidden")).toContain("script");
    expect(subjectsOf(dtd.rules, "preformatted")).toContain("pre");
    expect(dtd.rules.flatMap((rule) => rule.subjects).filter((subject) => !dtd.getElement(subject))).toEqual(
      [],
    );
  });
});
