import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { HTMLDocument, LimitError } from "../../src/index.js";
import { createRewriteStream } from "../../src/node/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { chunksIn, HTML, inPieces, rewrite, streamOf } from "./support.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const mark = (element) => element.setAttribute("x", "1");
const failure = new Error("failed");
const fail = () => {
  throw failure;
};

/** An endless stream that tells how much was read from it, and why it was cancelled. */
function endless(chunk) {
  const state = { pulls: 0, reason: null };
  const source = {
    pull(controller) {
      state.pulls++;
      controller.enqueue(Buffer.from(chunk));
    },
    cancel: (reason) => void Object.assign(state, { reason }),
  };
  return Object.assign(state, { stream: new ReadableStream(source, { highWaterMark: 0 }) });
}

/** What has come out after each chunk, while the input stays open. */
async function outputsAfter(rewriter, chunks) {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const outputs = [];
  rewriter
    .transform(readable)
    .pipeTo(new WritableStream({ write: (text) => void outputs.push(outputs.pop() + text) }));
  for (const chunk of chunks) {
    outputs.push("");
    await writer.write(chunk);
    await setImmediate();
  }
  return outputs;
}

describe("a stream", () => {
  it("sends what no handler can change, at once", async () => {
    const chunks = ["<p>one ", "two<a hr", "ef=x>3</a><script>a<b", ";</scr", "ipt></body></html>"];
    expect(await outputsAfter(new HTMLRewriter().on("a", { element: mark }), chunks)).toEqual([
      ...["<p>one ", "two", '<a href=x x="1">3</a><script>a<b', ";", "</script></body></html>"],
    ]);
  });

  it("waits for async handlers in order, and sends what is before them meanwhile", async () => {
    const { promise, resolve } = withResolvers();
    const element = async (it) =>
      it.setInnerContent(await promise).onEndTag(async (end) => end.after(await "!"));
    const reader = rewrite(streamOf(["<p>a<b>b</b><b>c</b>"]), "b", element).getReader();
    expect((await reader.read()).value).toBe("<p>a");
    resolve("late");
    reader.releaseLock();
    const text = async (it) => it.before(await "t");
    const again = new HTMLRewriter()
      .on("b", { element, text })
      .onDocument({ end: async (it) => it.append(await ".") });
    expect(await inPieces(again, "<b>b</b><b>c</b>", [3])).toBe("<b>late</b>!<b>late</b>!.");
  });

  it("is read only as its output is, and cancelled with it", async () => {
    const input = endless("<a>x</a>");
    const reader = rewrite(input.stream, "a", mark).getReader();
    await reader.read();
    await setImmediate();
    expect(input.pulls).toBe(1);
    await reader.cancel("enough");
    expect(input.reason).toBe("enough");
  });

  it.each([fail, async () => fail()])(
    "fails with a handler's error, which cancels the input",
    async (handler) => {
      const input = endless("<a>x</a>");
      await expect(rewrite(new Response(input.stream), "a", handler).text()).rejects.toBe(failure);
      expect(input.reason).toBe(failure);
    },
  );

  it("fails with its input", async () => {
    await expect(chunksIn(rewrite(new ReadableStream({ pull: fail }), "a", mark))).rejects.toBe(failure);
  });

  it("takes streams and responses as content, and cancels those that it does not write", async () => {
    const unused = endless("x");
    const element = (it) =>
      it
        .append(unused.stream)
        .setInnerContent(streamOf([latin1("<\xc3"), latin1("\xa9")]))
        .after(new Response("<hr>"), HTML);
    expect(await rewrite(new Response("<p></p>"), "p", element).text()).toBe("<p>&lt;é</p><hr>");
    expect(unused.reason).toBeUndefined();
  });

  it("has a limit on what it holds", async () => {
    for (const start of ["<a title='", "<!--", "<script>"]) {
      const output = rewrite(
        streamOf([start, ..."x".repeat(200)]),
        "*",
        { text() {} },
        { limits: { tokenSize: 100 } },
      );
      await expect(chunksIn(output)).rejects.toThrow(LimitError);
    }
    const fits = "<p>x</i>".repeat(200);
    expect(await inPieces(new HTMLRewriter({ limits: { tokenSize: 100 } }), fits, [7])).toBe(fits);
  });

  it("cuts a long text at the same places however it arrives", async () => {
    const input = `<p>${"a &amp; 😀\r\n".repeat(12_000)}`;
    const rewriter = new HTMLRewriter().on("p", { text: (it) => it.replace(`${it.decodedText}|`) });
    const whole = rewriter.transform(input);
    expect(whole.split("|").length).toBe(5);
    expect(whole.replaceAll("|", "")).toBe(input);
    expect(await inPieces(rewriter, input, [50_001])).toBe(whole);
  });

  it("is needed for an async handler", () => {
    expect(() => rewrite("<a>", "a", async () => fail())).toThrow(
      expect.objectContaining({ code: "async-handler" }),
    );
  });
});

describe("a response", () => {
  it("keeps its status, its headers and its charset, and loses its length", async () => {
    const headers = { "content-type": "text/html; charset=ISO-8859-2", "content-length": "9", "x-own": "1" };
    const input = new Response(latin1("<p>\xb1</p>"), { status: 404, statusText: "Gone", headers });
    const output = rewrite(input, "p", (it) => it.append("ą☃"));
    expect([output.status, output.statusText, [...output.headers.keys()]]).toEqual([
      404,
      "Gone",
      ["content-type", "x-own"],
    ]);
    expect(Buffer.from(await output.arrayBuffer())).toEqual(latin1("<p>\xb1\xb1&#9731;</p>"));
  });

  it("may have no body, but not one that was read", async () => {
    expect(rewrite(new Response(null, { status: 304 }), "p", mark).status).toBe(304);
    const read = new Response("x");
    await read.text();
    expect(() => rewrite(read, "p", mark)).toThrow(/has been read/);
  });
});

describe("bytes", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le").toString("latin1");
  const append = (text, options?) => (it) => it.append(text, options);
  it.each([
    [
      "\xef\xbb\xbf<p a=\xff>\xe2\x82</p>",
      (it) => mark(it).append("é"),
      '\xef\xbb\xbf<p a=\xff x="1">\xe2\x82\xc3\xa9</p>',
    ],
    [
      "<meta charset=sjis><p>\x93\xfa\x87\x90</p>",
      append("本é"),
      "<meta charset=sjis><p>\x93\xfa\x87\x90\x96\x7b&#233;</p>",
    ],
    ["<meta charset=sjis><p>\x93</p>", append("a"), "<meta charset=sjis><p>\xffa</p>"],
    [
      "<meta charset=iso-2022-jp><p>\x1b$BF|\x1b(B</p>",
      append("a"),
      "<meta charset=iso-2022-jp><p>\x1b$BF|\x1b(Ba\x1b(B</p>",
    ],
    [utf16("\ufeff<p>😀</p>"), append("é"), utf16("\ufeff<p>😀é</p>")],
    [`${utf16("\ufeff<p></p>\ud800")}\0`, append("é"), `${utf16("\ufeff<p>é</p>\ud800")}\0`],
    ["<meta charset=gb18030><p>\xfe0<i></p>", append("a"), "<meta charset=gb18030><p>\xfe0<i></i>a</p>"],
    ["<p></p><meta charset=latin1>", append("é"), "<p>\xe9</p><meta charset=latin1>"],
    ["<p></p>\xe9", append("é"), "<p>\xe9</p>\xe9"],
    ["<p></p>", append("é"), "<p>\xc3\xa9</p>"],
    ["<p></p>\xe9", append("<script>'☃'</script>☃", HTML), "<p><script>'\\u2603'</script>&#9731;</p>\xe9"],
    ["<style></style>\xe9", append("☃"), "<style>\\2603 </style>\xe9"],
  ])("%j keep their encoding", async (input, element, expected) => {
    const rewriter = new HTMLRewriter().on("p, style", { element });
    expect(Buffer.from(rewriter.transform(latin1(input))).toString("latin1")).toBe(expected);
    for (const length of [1, 2, 100]) {
      expect((await inPieces(rewriter, latin1(input), [length])).toString("latin1")).toBe(expected);
    }
  });

  it("get references while a long stream has not told its encoding", async () => {
    const input = latin1(`<p></p>${" ".repeat(80_000)}\xe9`);
    const output = await inPieces(new HTMLRewriter().on("p", { element: append("é") }), input, [9000]);
    expect(HTMLDocument.parse(output).querySelector("p").textContent).toBe("é");
  });

  it("of XML hold only what its declaration names", () => {
    const input = latin1("<?xml version='1.0' encoding='ISO-8859-1'?><p/>");
    const output = Buffer.from(rewrite(input, "p", append("é€"), { dtd: "xml" }));
    expect(output.toString("latin1")).toMatch(/<p>é&#8364;<\/p>$/);
  });

  it("refuse a character that can be neither written nor escaped", () => {
    const comments = (it) => Object.assign(it, { text: "☃" });
    expect(() => rewrite(latin1("<p><!---->\xe9"), "p", { comments })).toThrow(/U\+2603/);
  });
});

describe("the Node stream", () => {
  const rewriter = new HTMLRewriter().on("a", { element: async (it) => mark(it) });

  it.each([[["<a", ">é"]], [[Buffer.from("<a"), ">é"]]])("rewrites %j", async (chunks) => {
    const output = await chunksIn(Readable.from(chunks).pipe(createRewriteStream(rewriter)));
    expect(String(Buffer.concat(output))).toBe('<a x="1">é');
  });

  it("passes a handler's error to both ends", async () => {
    const [input, output] = [
      Readable.fromWeb(endless("<a>").stream),
      new Writable({ write: (_, __, done) => done() }),
    ];
    const stream = createRewriteStream(new HTMLRewriter().on("a", { element: fail }));
    await expect(pipeline(input, stream, output)).rejects.toBe(failure);
    expect([input.destroyed, output.destroyed]).toEqual([true, true]);
  });

  it("waits for its reader, even inside inserted content", async () => {
    const content = endless("x".repeat(50_000));
    const stream = createRewriteStream(
      new HTMLRewriter().on("a", { element: (it) => it.before(content.stream) }),
    );
    stream.end("<a>");
    let read = 0;
    for await (const chunk of stream) {
      read += chunk.length;
      await setImmediate();
      if (read > 500_000) break;
    }
    expect(content.pulls).toBeLessThan(20);
    expect(content.reason).not.toBeNull();
  });
});

function withResolvers() {
  let resolve;
  const promise = new Promise((given) => {
    resolve = given;
  });
  return { promise, resolve };
}

describe("a response's content type", () => {
  const FEED = "<rss><link>a</link><b>c</b></rss>";
  const withoutLink = (type, options?) =>
    new HTMLRewriter(options)
      .on("link", { element: (link) => link.remove() })
      .transform(new Response(FEED, { headers: { "content-type": type } }))
      .text();

  it.each([
    "application/xml",
    "Text/XML ; charset=utf-8",
    "application/rss+xml",
    "image/svg+xml",
    "application/xhtml+xml",
  ])("makes it XML if it is %s", async (type) => expect(await withoutLink(type)).toBe("<rss><b>c</b></rss>"));

  it.each([
    ["text/html; profile=a+xml", {}],
    ["application/xml", { dtd: "html5" }],
  ])("leaves it HTML if it is %s, with the options %j", async (type, options) => {
    expect(await withoutLink(type, options)).toBe("<rss>a</link><b>c</b></rss>");
  });
});
