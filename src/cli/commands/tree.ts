import type { Command } from "commander";
import type {
  BlockElement,
  HTMLDocument,
  MarkupElement,
  MarkupNode,
  RunElement,
} from "../../document/index.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { isBlank, markupOutline, outline } from "../outline.js";
import type { Session } from "../session.js";
import { type Paint, printable } from "../terminal.js";

interface Flags extends InputFlags {
  readonly blocks?: boolean;
  readonly whitespace?: boolean;
}

/** Deeper levels are numbered, as their indentation would grow with the square of the depth. */
const DEEPEST_INDENT = 100;

export function addTree(program: Command, session: Session): void {
  const command = subcommand(program, "tree", {
    summary: "print the tree, with implied tags marked",
    examples: ["tree page.html", "tree --blocks page.html", "tree --dtd ofx160.dtd statement.ofx"],
  });
  withDocuments(command)
    .option("--blocks", "print blocks and runs with their offsets, in place of the markup")
    .option("--whitespace", "also print text that is only white space")
    .action(async (files: string[], flags: Flags) =>
      session.eachDocument(
        await session.find(files, flags),
        parserOptions(flags, session),
        async (document, source) => {
          const { terminal } = session;
          await session.heading(source);
          await terminal.writeLines(
            flags.blocks
              ? blockLines(document, terminal.paint)
              : markupLines(document, flags, terminal.paint),
          );
        },
      ),
    );
}

function* markupLines(document: HTMLDocument, { whitespace }: Flags, paint: Paint): Generator<string> {
  for (const { node, depth } of markupOutline(document)) {
    if (whitespace || !isBlank(node)) yield indent(depth) + nodeLabel(node, paint);
  }
}

function* blockLines(document: HTMLDocument, paint: Paint): Generator<string> {
  const childrenOf = (node: BlockElement | RunElement) => (node.type === "run" ? [] : node.children);
  for (const { node, depth } of outline<BlockElement | RunElement>([document.root], childrenOf)) {
    const label = node.type === "run" ? runLabel(node, paint) : elementLabel(node, paint);
    yield `${indent(depth)}${label} ${paint("dim", `${node.startOffset}..${node.endOffset}`)}`;
  }
}

function nodeLabel(node: MarkupNode, paint: Paint): string {
  switch (node.type) {
    case "element":
      return elementLabel(node, paint);
    case "text":
      return quote(node.text);
    case "doctype": {
      const identifiers = [node.publicId, node.systemId].filter((id) => id !== "").map(quote);
      return paint("dim", ["#doctype", printable(node.name), ...identifiers].join(" "));
    }
    default:
      return paint("dim", `#${node.type} ${quote(node.text)}`);
  }
}

function elementLabel({ name, attributes, implied }: MarkupElement, paint: Paint): string {
  const words = [paint("blue", printable(name))];
  for (const [key, value] of attributes) {
    words.push(
      paint("cyan", printable(key)) + (attributes.hasValue(key) ? `=${paint("green", quote(value))}` : ""),
    );
  }
  if (implied) words.push(paint("yellow", "(implied)"));
  return words.join(" ");
}

function runLabel({ node, text, marks }: RunElement, paint: Paint): string {
  const label = node?.type === "element" ? elementLabel(node, paint) : quote(text);
  const names = marks.map((mark) => printable(mark.name)).join(", ");
  return names === "" ? label : `${label} ${paint("magenta", `[${names}]`)}`;
}

function indent(depth: number): string {
  return depth <= DEEPEST_INDENT ? "  ".repeat(depth) : `${"  ".repeat(DEEPEST_INDENT)}[${depth}] `;
}

function quote(text: string): string {
  return printable(JSON.stringify(text));
}
