import rehypeSanitize from "rehype-sanitize";
import { unified } from "unified";
import { describe, expect, it } from "vitest";
import { rehypeTagwright } from "../../src/interop/index.js";
import { expectAtEachDoor } from "../support/doors.js";

describe("input cannot choose a grammar that hides its tags", () => {
  const HOSTILE = [
    '<p title="{{ "><img src=x onerror=alert(1)> }}">hi</p>',
    '<p title="<?php "><img src=x onerror=alert(1)> ?>">hi</p>',
    `<p title="{{ "><img src=x onerror=alert(1) x=' }}">hi</p>`,
    '<?xml version="1.0"?><p><![CDATA[><img src=x onerror=a()>]]></p>',
  ];
  const through = (plugins, file) =>
    String(unified().use(rehypeTagwright, { fragment: true, dtd: "auto" }).use(plugins).processSync(file));

  it.each(HOSTILE)("%s", (value) => {
    expect(() => through([rehypeSanitize], value)).toThrow(/name the DTD/);
    // A sanitizer may also work in place.
    expect(() => through([], value)).toThrow(/name the DTD/);
  });

  it("nor in a file with a page's name", () => {
    expect(() => through([rehypeSanitize], { path: "a.html", value: HOSTILE[0] })).toThrow(/name the DTD/);
    expect(through([rehypeSanitize], { path: "a.html", value: HOSTILE[3] })).not.toContain("onerror");
  });

  it.each([
    ["jinja", HOSTILE[0]],
    ["jinja", HOSTILE[2]],
    ["jinja", '<a href="{# / #}javascript:alert(1)">hi</a>'],
    ["php", `<p title="<?php '"><img src=x onerror=alert(1)>' ?>">hi</p>`],
    ["php", `<p title="<?php system('id') ?>">hi</p>`],
    ["svelte", "<p title={'><img src=x onerror=alert(1)>'}>hi</p>"],
    ["xml", HOSTILE[3]],
    ["xhtml", HOSTILE[3]],
  ])("nor does a sanitizer pass them under %s: %s", (dtd, value) => {
    const pipeline = unified().use(rehypeTagwright, { fragment: true, dtd }).use(rehypeSanitize);
    expect(() => pipeline.processSync(value)).toThrow(/name the DTD/);
  });

  it("a copy of a template's tree may keep its code, unless that hides a tag", () => {
    const copy = unified()
      .use(rehypeTagwright, { fragment: true, dtd: "jinja" })
      .use(() => (tree) => structuredClone(tree));
    const page = '{% if a %}<a href="{{ url("a") }}">b</a>{% endif %}';
    expect(String(copy.processSync(page))).toBe(page);
    expect(() => copy.processSync(page + HOSTILE[0])).toThrow(/name the DTD/);
  });

  it("but plain HTML is cleaned, and an ordinary template is edited", () => {
    expect(through([rehypeSanitize], "<p onclick=a()>hi</p>")).toBe("<p>hi</p>");
    const page = `{% if a %}<a href="{{ url("a") }}" onclick="b({{ c }})">d</a>{% endif %}<p>old</p>`;
    return expectAtEachDoor(page, { dtd: "auto" }, ["text", "p", "new"], page.replace("old", "new"));
  });
});
