// Runs the property tests again and again, each time with another seed, until a time budget is spent.
import { spawnSync } from "node:child_process";
import { Command } from "commander";

const command = new Command("npm run fuzz --")
  .argument("[filters...]", "run only the property tests whose path holds one of these")
  .option("--minutes <number>", "start no new round after this long", Number, 20)
  .option(
    "--seed <number>",
    "the seed of the first round; each later round adds one",
    Number,
    Date.now() % 1e9,
  )
  .option("--scale <number>", "this many times the runs that `npm test` makes", Number, 10)
  .parse();
const { minutes, seed, scale } = command.opts<{ minutes: number; seed: number; scale: number }>();
if (![minutes, seed, scale].every(Number.isFinite)) command.error("error: every option takes a number");

const deadline = Date.now() + minutes * 60_000;
const failed: number[] = [];
let rounds = 0;
do {
  const roundSeed = seed + rounds++;
  console.log(`Round ${rounds}, seed ${roundSeed}`);
  const { status } = spawnSync("npx", ["vitest", "run", ...command.args], {
    stdio: "inherit",
    env: { ...process.env, FUZZ_SEED: String(roundSeed), FUZZ_SCALE: String(scale) },
  });
  if (status !== 0) failed.push(roundSeed);
} while (Date.now() < deadline);

console.log(`${rounds - failed.length} of ${rounds} rounds passed.`);
for (const failure of failed) {
  console.log(
    `Replay: npm run fuzz -- --minutes 0 --seed ${failure} --scale ${scale} ${command.args.join(" ")}`,
  );
}
process.exitCode = failed.length > 0 ? 1 : 0;
