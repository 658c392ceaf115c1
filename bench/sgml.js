// A DocBook manual, read by Tagwright and by OpenSP. Each time is a whole process, which also loads the DTD.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { contest, inProcess, table, time, wantsRow } from "./measure.js";
import { sgmlInput } from "./sgml-input.js";

export async function read(file, dtdPath, catalog, validating) {
  const { parse, validate } = await import("tagwright");
  const { loadDTD } = await import("tagwright/node");
  const dtd = loadDTD(dtdPath, { catalogs: [catalog] });
  const input = readFileSync(file);
  if (validating) {
    const [fault] = validate(input, { dtd });
    if (fault !== undefined) throw new Error(fault.message);
    return 0;
  }
  let seen = 0;
  const see = () => {
    seen++;
  };
  parse(input, { handleStartTag: see, handleText: see }, { dtd });
  return seen;
}

export function report() {
  if (spawnSync("onsgmls", ["--help"]).error !== undefined) {
    console.log("The SGML suite needs Debian's opensp and docbook packages.\n");
    return;
  }
  const { text, dtdPath, catalog, declaration } = sgmlInput();
  const folder = mkdtempSync(join(tmpdir(), "tagwright-bench-"));
  const file = join(folder, "manual.sgml");
  writeFileSync(file, text);
  const work = {
    "`onsgmls -s` (C++), validating": () => {
      const { status, stderr } = spawnSync("onsgmls", ["-s", "-c", catalog, declaration, file]);
      if (status !== 0) throw new Error(`onsgmls failed: ${stderr}`);
    },
    "Tagwright, validating": () => inProcess(import.meta.url, "read", [file, dtdPath, catalog, true]),
    "Tagwright, callbacks": () => inProcess(import.meta.url, "read", [file, dtdPath, catalog, false]),
  };
  try {
    const times = contest(Object.keys(work).filter(wantsRow), (name) => time(work[name]), 5);
    const title = `A DocBook manual of ${(text.length / 1e6).toFixed(1)} MB, with start-up and DTD loading`;
    table(title, ["work", "ms"], Object.entries(times));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
