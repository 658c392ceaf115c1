import { readFileSync } from "node:fs";
import { join } from "node:path";
import rehypeSanitize from "rehype-sanitize";
import { unified } from "unified";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { rehypeTagwright } from "../../src/interop/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

describe("a page in UTF-8 that loses its declaration", () => {
  const page = (head, text) => `<!DOCTYPE html><head><title>a</title>${head}</head><p>${text}</p>`;
  const remover = () => new HTMLRewriter().on("meta", { element: (it) => void it.remove() });
  const byCommand =
    (...flags) =>
    async (source) => {
      const file = join(scratchFolder({ "a.html": source }), "a.html");
      const { code, err } = await tagwright(["edit", file, "-i", "-s", "meta", "--remove", ...flags]);
      if (code !== 0) throw new Error(err);
      return readFileSync(file);
    };

  describe.each(
    Object.entries({
      document: async (source) => {
        const doc = HTMLDocument.parse(Buffer.from(source));
        doc.removeElement(doc.querySelector("meta"));
        return doc.toBytes();
      },
      rewriter: async (source) => remover().transform(Buffer.from(source)),
      stream: (source) =>
        remover()
          .transform(new Response(Buffer.from(source)))
          .arrayBuffer(),
      command: byCommand(),
      "command --stream": byCommand("--stream"),
    }),
  )("through the %s", (_, withoutMeta) => {
    it.each(["café", `café${" ".repeat(3000)}`])("is refused if its text depends on that (%#)", (text) =>
      expect(withoutMeta(page("<meta charset=utf-8>", text))).rejects.toThrow(
        /would be read as windows-1252/,
      ),
    );

    it.each([
      page("<meta charset=utf-8>", "caf&eacute;"),
      page("<meta name=a>", "café"),
      `\uFEFF${page("<meta charset=utf-8>", "café")}`,
    ])("is written if nothing is lost: %s", async (source) => {
      expect(Buffer.from(await withoutMeta(source)).toString()).toBe(source.replace(/<meta.*?>/, ""));
    });
  });

  it("is written if a sanitizer has left only a part of it", () => {
    const value = Buffer.from("<meta charset=utf-8><p>café</p>");
    expect(String(unified().use(rehypeTagwright).use(rehypeSanitize).processSync(value))).toBe("<p>café</p>");
  });
});

it.each(["--normalized", "--pretty"])("format %s keeps CRLF", async (flag) => {
  const file = join(
    scratchFolder({ "a.html": "<!DOCTYPE html>\r\n<P>a\r\n<PRE>b\r\nc</PRE>\r\n" }),
    "a.html",
  );
  await tagwright(["format", flag, "--in-place", file]);
  expect(readFileSync(file, "utf8")).toContain("<pre>b\r\nc</pre>");
  expect(readFileSync(file, "utf8")).not.toMatch(/[^\r]\n/);
});
