import { Readable } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { UsageError } from "../../src/errors.js";
import { DocumentParser, events, ParseError, streamEvents } from "../../src/parser/index.js";
import { bytesOf } from "../support/bytes.js";

const ofType = (type, list) => [...list].filter((event) => event.type === type);

async function collect(iterable) {
  const list = [];
  for await (const event of iterable) list.push(event);
  return list;
}

describe("events", () => {
  it("gives each callback as data", () => {
    expect([...events("<!DOCTYPE html><!--c--><br id=a>&lt;")]).toMatchObject([
      { type: "doctype", name: "html", mode: "no-quirks" },
      { type: "comment", text: "c", start: 15, end: 23 },
      { type: "startTag", name: "html", implied: true },
      { type: "startTag", name: "head" },
      { type: "endTag", name: "head" },
      { type: "startTag", name: "body" },
      { type: "startTag", name: "br", implied: false, start: 23, end: 32 },
      { type: "endTag", name: "br", implied: true },
      { type: "text", text: "<", start: 32, end: 36 },
      { type: "endTag", name: "body" },
      { type: "endTag", name: "html" },
    ]);
  });

  it("includes moves and errors", () => {
    const list = [...events("<!DOCTYPE html><table>x</table>")];
    expect(ofType("move", list)).toMatchObject([{ move: { type: "before", target: { name: "table" } } }]);
    expect(ofType("error", list)).toMatchObject([{ start: 22 }]);
  });

  it("keeps a long text whole", () => {
    const text = "word ".repeat(10_000);
    expect(ofType("text", events(text))).toEqual([{ type: "text", text, start: 0, end: text.length }]);
  });

  it("places undecodable bytes far into the input", () => {
    const list = events(bytesOf(`<!DOCTYPE html>${"\n".repeat(20_000)}\xff`), { encoding: "utf-8" });
    expect(ofType("error", list)).toMatchObject([{ code: "undecodable-bytes", line: 20_001, column: 1 }]);
  });

  it("does not parse what is not asked for", () => {
    const long = "<p>a".repeat(100_000);
    const write = vi.spyOn(DocumentParser.prototype, "writeDecoded");
    for (const _ of events(long)) break;
    expect(write.mock.calls.map(([{ text }]) => text.length)).toEqual([8192]);
    write.mockRestore();
  });

  it("gives the events before an error, and then throws it", () => {
    const texts = [];
    expect(() => {
      for (const event of events("<!DOCTYPE html><p>a</p></x>", { strict: true })) {
        if (event.type === "text") texts.push(event.text);
      }
    }).toThrow(ParseError);
    expect(texts).toEqual(["a"]);
  });

  it("refuses a bad call at once", () => {
    expect(() => events(5)).toThrow(UsageError);
    expect(() => streamEvents({})).toThrow(UsageError);
    expect(() => streamEvents([], { whitespace: "no" })).toThrow(UsageError);
  });
});

describe("streamEvents", () => {
  it("gives the events of the whole input", async () => {
    const chunks = ["<b>1<", "p>2</b", ">3"];
    const brief = (list) => list.map(({ type, name, text, start }) => [type, name ?? text, start]);
    expect(brief(await collect(streamEvents(chunks)))).toEqual(brief([...events(chunks.join(""))]));
  });

  it("reads a web stream no faster than its events are taken, and cancels it on break", async () => {
    let pulls = 0;
    let cancelled = false;
    const source = {
      pull(controller) {
        pulls++;
        controller.enqueue(bytesOf("<hr>"));
      },
      cancel() {
        cancelled = true;
      },
    };
    const stream = new ReadableStream(source, { highWaterMark: 0 });
    let rules = 0;
    for await (const event of streamEvents(stream)) {
      if (event.type === "startTag" && event.name === "hr" && ++rules === 3) break;
    }
    expect({ pulls, cancelled, locked: stream.locked }).toEqual({ pulls: 3, cancelled: true, locked: false });
  });

  it("destroys a Node stream on break", async () => {
    const stream = new Readable({ read: () => stream.push("<p>") });
    for await (const _ of streamEvents(stream)) break;
    expect(stream.destroyed).toBe(true);
  });

  it("passes on the source's error", async () => {
    const stream = new ReadableStream({ pull: (controller) => controller.error(new Error("lost")) });
    await expect(collect(streamEvents(stream))).rejects.toThrow("lost");
  });

  it("refuses chunks that are not text or bytes", async () => {
    await expect(collect(streamEvents([1]))).rejects.toThrow(UsageError);
  });
});
