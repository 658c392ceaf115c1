import { diffArrays } from "diff";
import fc from "fast-check";
import { expect, it } from "vitest";
import { commonPlaces } from "../../src/markup/differences.js";
import { runs } from "../support/runs.js";

const same = (a, b) => a === b;

it("finds as much in common, in order, as the package diff does", () => {
  const list = fc.array(fc.constantFrom(..."abcd"), { maxLength: 40, size: "max" });
  const property = fc.property(list, list, (a, b) => {
    const places = commonPlaces(a, b, same);
    const kept = diffArrays(a, b).flatMap(({ added, removed, value }) => (added || removed ? [] : value));
    expect(places).toHaveLength(kept.length);
    expect(places.map(([x]) => a[x])).toEqual(places.map(([, y]) => b[y]));
    expect(places.slice(1).filter(([x, y], at) => x <= places[at][0] || y <= places[at][1])).toEqual([]);
  });
  fc.assert(property, runs(200));
});

it("keeps only the ends of lists that differ in more than 1000 places", () => {
  const between = (count) => commonPlaces([..."<a=a>"], [...`<b=${"b".repeat(count)}>`], same).length;
  expect([between(997), between(998)]).toEqual([3, 2]);
});
