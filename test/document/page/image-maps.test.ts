import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";

describe("image maps", () => {
  const doc = HTMLDocument.parse(
    `<img usemap="#m"><img usemap=m><map id=other></map><map name=m>
       <area alt=hole coords="4,4,6,6"><area alt=box coords="10, 10 0;0" href=a>
       <area alt=short shape=circle coords=1,1><area alt=disc shape=CIRC coords=30,10,5>
       <p><area alt=notched shape=poly coords="50,0 70,0 70,20 60,5 50,20 9"><area alt=rest shape=default></map>`,
    { baseURL: "https://example.com/" },
  );
  const [image, unmapped] = doc.querySelectorAll("img");
  const map = doc.getImageMap(image);

  it("are listed, and found by an image", () => {
    expect(doc.imageMaps.map(({ name }) => name)).toEqual(["other", "m"]);
    expect(map).toBe(doc.imageMaps[1]);
    expect(doc.getImageMap(unmapped)).toBeNull();
    expect(map.areas.slice(0, 2)).toMatchObject([
      { href: null },
      { shape: "rect", coords: [10, 10, 0, 0], href: "https://example.com/a" },
    ]);
  });

  it.each([
    [5, 5, "hole"],
    [0, 0, "box"],
    [10, 5, "rest"],
    [33, 14, "disc"],
    [34, 14, "rest"],
    [52, 10, "notched"],
    [60, 10, "rest"],
  ])("have at %i, %i the area %s", (x, y, alt) => {
    expect(map.areaAt(x, y).alt).toBe(alt);
  });

  it("give null for a miss, and refuse bad arguments", () => {
    expect(doc.imageMaps[0].areaAt(0, 0)).toBeNull();
    expect(() => map.areaAt("1", 2)).toThrow(UsageError);
    expect(() => doc.getImageMap(null)).toThrow(UsageError);
  });
});
