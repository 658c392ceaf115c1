// A gigabyte of bytes through callbacks, in a process whose heap is capped.
import { inProcess, memoryInUse, table, wantsRow } from "./measure.js";

const SIZE = 1e9;
const HEAP_CAP = 64;

export async function stream(withErrors) {
  const { DocumentParser } = await import("tagwright");
  const row =
    '<tr><td class=name><a href="/x?a=1&amp;b=2">Café <b>crème</b></a><td><p>Some <i>text<p>more</span>\r\n';
  const bytes = Buffer.from(row.repeat(700));
  let seen = 0;
  const see = () => {
    seen++;
  };
  const parser = new DocumentParser({
    handleStartTag: see,
    handleText: see,
    handleError: withErrors ? see : undefined,
  });
  const start = performance.now();
  parser.write(Buffer.from("<meta charset=utf-8><table>"));
  let early = 0;
  for (let sent = 0; sent < SIZE; sent += bytes.length) {
    // The cut falls inside a character.
    parser.write(bytes.subarray(0, 48));
    parser.write(bytes.subarray(48));
    if (early === 0 && sent > SIZE / 10) early = memoryInUse();
  }
  const late = memoryInUse();
  parser.end();
  return [seen, SIZE / 1000 / (performance.now() - start), early / 1e6, late / 1e6];
}

export function report() {
  const row = (title, withErrors) => [
    title,
    ...inProcess(import.meta.url, "stream", [withErrors], [`--max-old-space-size=${HEAP_CAP}`]),
  ];
  table(
    `A 1 GB stream under a ${HEAP_CAP} MB heap cap`,
    ["handlers", "calls", "MB/s", "MB in use after 100 MB", "MB in use after 1 GB"],
    ["tags and text", "and errors"].filter(wantsRow).map((title) => row(title, title === "and errors")),
  );
}
