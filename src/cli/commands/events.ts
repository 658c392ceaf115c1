import type { Command } from "commander";
import { type ParserEvent, streamEvents, type Tag } from "../../parser/index.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import type { Session, Source } from "../session.js";

interface Flags extends InputFlags {
  readonly collapse?: boolean;
}

export function addEvents(program: Command, session: Session): void {
  const command = subcommand(program, "events", {
    summary: "stream the parser's events as JSON Lines",
    examples: [
      "events page.html",
      `events huge.html | jq -r 'select(.name == "a").attributes.href // empty'`,
    ],
  });
  withDocuments(command)
    .option("--collapse", "collapse white space as it is rendered")
    .action(async (files: string[], flags: Flags) => {
      const options = {
        ...parserOptions(flags, session),
        whitespace: flags.collapse ? "collapse" : "preserve",
      } as const;
      return session.eachSource(await session.find(files, flags), async (source) => {
        const lines: string[] = [];
        const flush = (): Promise<void> => session.terminal.writeLines(lines.splice(0));
        try {
          for await (const event of streamEvents(flushingChunks(source, flush), options)) {
            const file = source.oneOfMany ? source.name : undefined;
            lines.push(session.terminal.json({ file, ...toData(event) }));
          }
        } finally {
          await flush();
        }
      });
    });
}

/** Writes the events of one chunk together, before waiting for the next. */
async function* flushingChunks(source: Source, flush: () => Promise<void>): AsyncGenerator<Uint8Array> {
  for await (const chunk of source.chunks()) {
    yield chunk;
    await flush();
  }
}

function toData(event: ParserEvent): object {
  if (event.type === "startTag") return { ...event, attributes: Object.fromEntries(event.attributes) };
  if (event.type === "endTag") return { ...event, attributes: undefined };
  if (event.type !== "move") return event;
  const { move } = event;
  return {
    type: "move",
    move: {
      type: move.type,
      target: "target" in move ? move.target && reference(move.target) : undefined,
      attributes: move.type === "attributes" ? Object.fromEntries(move.source.attributes) : undefined,
    },
  };
}

function reference({ name, serial }: Tag): object {
  return { name, serial };
}
