import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { validate } from "../../../src/parser/validation/validate.js";
import { describeWith } from "../../support/needs.js";
import { eventsOf, hasOnsgmls, onsgmls } from "../../support/onsgmls.js";
import { hasRealDTDs, REAL_DTD_PACKAGES, realDTDs } from "../../support/real-dtds.js";
import { runs } from "../../support/runs.js";
import { damagesOf, documentsOf, sparseDTD, spell } from "../../support/sgml-documents.js";

describeWith(hasOnsgmls && hasRealDTDs, `opensp and ${REAL_DTD_PACKAGES}`, "beside onsgmls", () => {
  describe.each([...realDTDs, sparseDTD])("$name", (subject) => {
    /** Checks that the two agree on validity, and on all of a valid document. Tells whether it is valid. */
    function compare(tokens) {
      const dtd = subject.dtd();
      const text = subject.doctype + spell(tokens);
      const theirs = onsgmls(text, { ...subject, xml: dtd.syntax === "xml" });
      const ours = validate(text, { dtd }).map(({ message }) => message);
      expect(ours.length === 0, [text, ...theirs.errors, ...ours].join("\n")).toBe(
        theirs.errors.length === 0,
      );
      if (ours.length === 0) {
        expect(eventsOf(text, { dtd }), text).toEqual(theirs.events);
        expect(eventsOf(text.replaceAll("\n", "\r\n"), { dtd }), text).toEqual(theirs.events);
      }
      return ours.length === 0;
    }

    const documents = () => documentsOf(subject.dtd(), subject.root);

    it("reads generated documents alike", () => {
      let valid = 0;
      fc.assert(
        fc.property(documents(), (tokens) => {
          if (compare(tokens)) valid++;
        }),
        runs(7),
      );
      expect(valid).toBeGreaterThan(0);
    });

    it("agrees on whether damaged copies are valid", () => {
      let invalid = 0;
      fc.assert(
        fc.property(documents(), damagesOf(subject.dtd()), (tokens, damage) => {
          if (!compare(damage(tokens))) invalid++;
        }),
        runs(7),
      );
      expect(invalid).toBeGreaterThan(0);
    });
  });
});
