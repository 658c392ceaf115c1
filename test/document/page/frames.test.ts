import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";

const MENU = "<FRAME name=menu src='m.html'>";
const INNER = "<frameset rows=*,*><frame name=main src=a.html><frame name=foot></frameset>";
const FRAMES = `<frameset cols=1,2>${MENU}${INNER}</frameset>`;

describe.each(["html5", "html401-frameset"])("following a link under %s", (dtd) => {
  it.each([
    [undefined, "menu", FRAMES.replace("m.html", "x")],
    ["_SELF", "menu", FRAMES.replace("m.html", "x")],
    ["main", "menu", FRAMES.replace("a.html", "x")],
    ["_parent", "main", `<frameset cols=1,2>${MENU}<frame src="x"></frameset>`],
    ["_parent", "menu", '<frameset><frame src="x"></frameset>'],
    ["_top", "main", '<frameset><frame src="x"></frameset>'],
  ])("to %s from %s updates a frame, in one step", (target, from, expected) => {
    const doc = HTMLDocument.parse(FRAMES, { dtd });
    const frame = doc.followLink({ href: "x", target }, doc.querySelector(`[name=${from}]`));
    expect(frame).toBe(doc.querySelector("frame[src=x]"));
    expect(doc.toHTML().replace('name=main src="x"', "name=main src=x")).toBe(expected);
    doc.undo();
    expect(doc.toHTML()).toBe(FRAMES);
  });
});

describe("following a link", () => {
  it.each([
    { href: "x", target: "_blank" },
    { href: "x", target: "MAIN" },
    { href: " Java\nScript:x()", target: "main" },
  ])("changes nothing for %j", (link) => {
    const doc = HTMLDocument.parse(FRAMES);
    expect(doc.followLink(link, doc.querySelector("frame"))).toBeNull();
    expect(doc.toHTML()).toBe(FRAMES);
  });

  it("takes an element of the framed page, with that page's base", () => {
    const menu = HTMLDocument.parse("<base target=main><a href=b>", { baseURL: "https://example.com/m/" });
    const frame = HTMLDocument.parse(FRAMES).followLink(menu.querySelector("a"));
    expect(frame.attributes.toJSON()).toEqual({ name: "main", src: "https://example.com/m/b" });
  });

  it("updates an iframe", () => {
    const doc = HTMLDocument.parse("<a href=b target=f></a><iframe name=f srcdoc=x></iframe>");
    expect(doc.followLink(doc.querySelector("a")).outerHTML).toBe('<iframe name=f src="b"></iframe>');
  });

  it("refuses what is no link, or no frame", () => {
    const doc = HTMLDocument.parse(FRAMES);
    const frameset = doc.querySelector("frameset");
    for (const call of [[null], ["x"], [{}], [frameset], [{ href: "x" }, frameset], [{ href: "x" }, null]]) {
      expect(() => doc.followLink(...call)).toThrow(UsageError);
    }
  });
});
