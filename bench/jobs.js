// Not speed: on how many real pages an everyday job changes only what was asked, and Chromium sees the intended result.
import * as tagwright from "tagwright";
import { session, table, wantsRow } from "./measure.js";
import { support } from "./support.js";

export async function report() {
  const { JOBS, judgePages } = await support("page-jobs");
  const jobs = Object.keys(JOBS).filter((job) => wantsRow(JOBS[job].title));
  if (jobs.length === 0) return;
  const pages = (await support("pages")).pages.filter((_page, index) => !session.quick || index % 8 === 0);
  const browser = await (await support("scripting-browser")).openScriptingBrowser();
  const results = await judgePages(tagwright, pages, jobs, browser).finally(browser.close);
  const rows = jobs.map((job) => {
    const count = (test) => String(results.filter((result) => result.job === job && test(result)).length);
    return [
      JOBS[job].title,
      ...["exact", "tags", "refused", "wrong"].map((kind) => count(({ verdict }) => verdict === kind)),
      count(({ inBrowser }) => inBrowser === null),
    ];
  });
  table(
    `Jobs on ${pages.length} pages`,
    ["job", "only what was asked", "and omitted tags", "refused", "other changes", "as intended in Chromium"],
    rows,
  );
  for (const { page, job, fault, inBrowser } of results) {
    for (const text of [fault, inBrowser]) if (text) console.error(`${page}, ${JOBS[job].title}: ${text}`);
  }
}
