import { closesItself } from "../../markup/tags.js";
import { type ElementType, isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { parentOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { Flag, has, isTag, Role, type Token } from "../source/token.js";
import { sameKindsOpen, sameMemory } from "./anchors.js";
import type { Excerpt } from "./excerpt.js";
import { isNewStartTag } from "./fixes.js";
import { type Identities, identify, type KnownReading } from "./identity.js";
import { sameOutline, withoutBlanks, withoutCopies } from "./outline.js";
import type { Site } from "./site.js";
import type { Leeway } from "./terms.js";
import type { Overlap, Trial } from "./trial.js";

/** The faults that an edit should not leave behind, each with how many tokens from the edit it may be reported. */
const REPAIRS: Readonly<Record<string, number>> = {
  "undeclared-entity": 0,
  "unescaped-character": 0,
  "missing-start-tag": 2,
  "unclosed-element": 2,
  "unclosed-section": Number.POSITIVE_INFINITY,
};

/** Answers how the tree of a trial differs from the one that the edit meant. */
export class Comparison {
  /** Whether it is the very same tree. */
  readonly isExact: boolean;
  readonly identities: Identities;
  /** Under SGML and XML, how often the parser had to mend what an edit should not leave behind at its site. */
  readonly repairs: number = 0;
  readonly #intended: Excerpt;

  /** `known` is another reading that this one may equal, and whose nodes are known. */
  constructor(
    readonly trial: Trial,
    intended: Excerpt,
    site: Site,
    known: KnownReading | null,
  ) {
    this.#intended = intended;
    const { outline, proposed, faults } = trial;
    const pending = faults.filter(({ code }) => code in REPAIRS).sort((a, b) => b.start - a.start);
    let end = 0;
    for (const token of pending.length > 0 ? proposed : []) {
      end = token === proposed.at(-1) ? Number.POSITIVE_INFINITY : end + token.passage.text.length;
      for (let fault = pending.at(-1); fault !== undefined && fault.start < end; fault = pending.at(-1)) {
        if (site.holds(token, REPAIRS[fault.code])) this.repairs++;
        pending.pop();
      }
    }
    // White space from after `</body>` is not in an outline, but other text must not have turned into it.
    this.isExact = sameOutline(outline, intended.outline) && !makesTrailing(trial, intended);
    const equal = known !== null && sameOutline(outline, known.outline) ? known : null;
    this.identities = identify(
      trial,
      intended,
      this.isExact ? { outline: intended.outline, identities: null } : equal,
    );
  }

  /** Whether what is outside the window is read just as before. */
  get converges(): boolean {
    if (this.#intended.left !== null && this.trial.overlaps.some(changesEarlierTag)) return false;
    const [read, meant] = [this.trial.right, this.#intended.right];
    if (read === null || meant === null) return true;
    const isSame = (element: MarkupElement, at: number): boolean =>
      this.identities.get(element) === meant.open[at];
    return sameKindsOpen(read, meant) && read.open.every(isSame) && sameMemory(read, meant);
  }

  /** Whether a tag that the parser had to ignore now does what its author meant, since the cause has gone. */
  get revivesTag(): boolean {
    const added = this.#newElements;
    return this.trial.overlaps.some(([proposed, { owner, role }]) => {
      if (!has(proposed, Flag.Parsed) || has(proposed, Flag.Supplied) || owner?.type !== "element")
        return false;
      const real = this.identities.get(owner);
      if (role === Role.Start) return proposed.role === Role.Gap || proposed.role === Role.Repeat;
      if (role !== Role.End || real === undefined || added.has(real) || real === proposed.owner) return false;
      const wasAlone = proposed.owner?.type === "element" && proposed.owner.kind.type.endSuppliesStart;
      return (proposed.role === Role.Gap || wasAlone) && (!owner.implied || owner.kind.type.confined);
    });
  }

  /** Whether it differs only in what the edit tolerates. Old text must keep its formatting, and new text its links. */
  isTolerable({ copies, blanks }: Leeway): boolean {
    if (!copies && !blanks) return false;
    const [read, meant] = [this.trial.outline, this.#intended.outline]
      .map((outline) => (copies ? withoutCopies(outline) : outline))
      .map((outline) => (blanks ? withoutBlanks(outline) : outline));
    return (
      sameOutline(read, meant) &&
      this.keepsFormatting(() => true) &&
      this.keepsFormatting((type) => type.reopensOnce, false)
    );
  }

  get differsOnlyInFormatting(): boolean {
    const [read, meant] = [this.trial, this.#intended].map(({ outline }) => withoutCopies(outline, true));
    return !this.isExact && sameOutline(read, meant);
  }

  /** Whether each new element holds just the old content that it was meant to hold. */
  get containsNewElements(): boolean {
    const added = this.#newElements;
    if (added.size === 0) return true;
    const real = (element: MarkupElement): MarkupNode => this.identities.get(element) ?? element;
    const innermostNew = inherited<MarkupNode | null>(null, (outer, element) =>
      added.has(real(element)) ? real(element) : outer,
    );
    const types = new Set([...added].flatMap((node) => (node.type === "element" ? [node.kind.type] : [])));
    return (
      this.trial.overlaps.every((overlap) => {
        const [{ owner: meant }, { owner: read }] = overlap;
        if (!has(overlap[0], Flag.Parsed) || !beginsContent(overlap) || meant === null || read === null)
          return true;
        return innermostNew(parentOf(read)) === innermostNew(parentOf(meant));
      }) && this.keepsFormatting((type) => types.has(type))
    );
  }

  /** Whether the old text and objects, or else the new ones, have the formatting of these types that they should. */
  keepsFormatting(counts: (type: ElementType) => boolean, old = true): boolean {
    const formattingIn = inherited<readonly string[]>([], (outer, { kind, attributes }) => {
      if (!kind.type.reopens || !counts(kind.type)) return outer;
      const mark = JSON.stringify([kind.name, ...attributes]);
      return outer.includes(mark) ? outer : [...outer, mark].sort();
    });
    return this.trial.overlaps.every((overlap) => {
      const [{ owner: meant }, { owner: read }] = overlap;
      if (has(overlap[0], Flag.Parsed) !== old || !beginsContent(overlap) || meant === null || read === null)
        return true;
      if (meant.type === "comment" || (meant.type === "element" && meant.first !== null)) return true;
      if (meant.type === "element" && !meant.kind.type.empty) return true;
      return formattingIn(parentOf(read)).join() === formattingIn(parentOf(meant)).join();
    });
  }

  /** What would be lost, or would change between text and markup, or null. Only `expendable` nodes may be dropped. */
  loss(expendable: ReadonlySet<MarkupNode> | null): string | null {
    const survivors = new Set(this.identities.values());
    for (const [proposed, read, start, end] of this.trial.overlaps) {
      const { owner } = proposed;
      if (owner === null && isText(read) && proposed.passage.text === "]]>")
        return "the end of a CDATA section would be read as text";
      if (isText(read) && isIgnoredText(proposed)) return "text that was ignored would become content";
      if (owner === null || (owner.type === "text" && isBlank(proposed.passage.text.slice(start, end))))
        continue;
      if (read.owner !== null && isText(proposed) !== isText(read)) {
        return isText(read) ? `${describe(owner)} would be read as text` : "text would be read as markup";
      }
      if (staysOpen(proposed, read)) return `${describe(owner)} would be left open`;
      const swallower = swallowerOf(proposed, read);
      if (swallower !== null) return `text would become part of the unclosed ${describe(swallower)}`;
      const dropped =
        owner.type === "text" ? read.owner === null : !survivors.has(owner) && read.role !== Role.Repeat;
      if (dropped && !expendable?.has(owner) && !(owner.type === "element" && owner.implied)) {
        return `${describe(owner)} would be dropped on reading`;
      }
    }
    return null;
  }

  /** Why what was read is not what was meant, in terms that tell the caller what to change. */
  get difference(): string {
    const { outline } = this.trial;
    const read = new Set(outline.map(({ text }) => text));
    const holders = new Set(outline.filter(({ text }) => !isBlank(text)).map(({ node }) => node.up?.name));
    for (const { node, text } of this.#intended.outline) {
      const holder = node.type === "text" ? parentOf(node) : node;
      if (text.includes("\0")) return "U+0000 has no spelling";
      if (text.includes("\r") && read.has(text.replace(/\r\n?/g, "\n"))) {
        return `a carriage return cannot be escaped in ${describe(holder)}; end lines with \\n`;
      }
      const bare = holder.type === "element" && !holder.kind.holdsText && !holder.kind.type.foreign;
      if (bare && !isBlank(text) && !holders.has(holder.name)) return `${describe(holder)} cannot hold text`;
    }
    return this.isExact
      ? "the misnested markup around it would have to be rewritten; mend that first, or replace all of it"
      : "it would be read back differently";
  }

  /** The elements that a written-out tag has now come to belong to. */
  get newlySupplied(): MarkupNode[] {
    return this.trial.overlaps.flatMap(([proposed, { owner }]) => {
      if (!has(proposed, Flag.Supplied) || owner === null) return [];
      const real = this.identities.get(owner) ?? owner;
      return has(proposed, Flag.Parsed) && real === proposed.owner ? [] : [real];
    });
  }

  get #newElements(): Set<MarkupNode> {
    return new Set(
      this.trial.proposed.flatMap((token) => (isNewStartTag(token) && token.owner ? [token.owner] : [])),
    );
  }
}

/** A value that each element takes from its parent and may change. It is worked out once for each. */
function inherited<Value>(
  top: Value,
  step: (outer: Value, element: MarkupElement) => Value,
): (element: MarkupElement) => Value {
  const known = new Map<MarkupElement, Value>();
  return (element) => {
    const unknown: MarkupElement[] = [];
    let at: MarkupElement | null = element;
    for (; at !== null && !known.has(at); at = at.up) unknown.push(at);
    let value = at === null ? top : (known.get(at) as Value);
    for (const inner of unknown.reverse()) {
      value = step(value, inner);
      known.set(inner, value);
    }
    return value;
  };
}

/** Whether a late tag such as `<body class=a>` begins or ceases to add its attributes to the element. */
function changesEarlierTag([proposed, read]: Overlap): boolean {
  const late = [proposed, read].filter(({ role }) => role === Role.Repeat);
  return late.length === 1 && /\s/.test(late[0].passage.text);
}

/** Whether both tokens begin a node, or are more than white space of a text. */
function beginsContent([proposed, read, start, end]: Overlap): boolean {
  if (isTag(proposed) || isTag(read)) return proposed.role === Role.Start && read.role === Role.Start;
  return !isBlank(proposed.passage.text.slice(start, end));
}

/** Whether an old `<path/>` has left its svg, and has taken in what follows it. */
function staysOpen({ owner, role, passage, flags }: Token, { owner: read }: Token): boolean {
  if (owner?.type !== "element" || read?.type !== "element" || role !== Role.Start) return false;
  return (flags & Flag.Parsed) !== 0 && read.first !== null && closesItself(passage.text, owner.kind.type);
}

/** The element with raw text, such as a `title` that is left open, that takes in new text which was not meant for it. */
function swallowerOf(proposed: Token, read: Token): MarkupElement | null {
  if (has(proposed, Flag.Parsed) || proposed.owner?.type !== "text" || read.owner?.type !== "text")
    return null;
  const holder = parentOf(read.owner);
  const { rawText, endless } = holder.kind.type;
  const isRaw = rawText !== null && !endless && !holder.kind.container;
  return isRaw && proposed.owner.up?.name !== holder.name ? holder : null;
}

/**
 * Whether more text now stands after `</body>` than was meant to. White space that stood there before does not count: when
 * its text node is removed it stays in the source, and a parser may add it to another.
 */
function makesTrailing(trial: Trial, intended: Excerpt): boolean {
  const growth = trailingIn(trial) - trailingIn(intended);
  if (growth <= 0) return false;
  if (trial.proposed.some(isSuppliedLingeringEnd)) return true;
  const returns = trial.overlaps.filter(
    ([old, read]) => old.role === Role.Gap && read.role === Role.Trailing,
  );
  return growth > returns.reduce((sum, [, , start, end]) => sum + end - start, 0);
}

/** A `</body>` that this edit writes out makes white space trail that never did. */
function isSuppliedLingeringEnd(token: Token): boolean {
  const { owner, role } = token;
  const isNew = role === Role.End && has(token, Flag.Supplied) && !has(token, Flag.Parsed);
  return isNew && owner?.type === "element" && owner.kind.type.lingers;
}

function trailingIn({ tokens }: Excerpt): number {
  return tokens.reduce(
    (sum, { role, passage }) => sum + (role === Role.Trailing ? passage.text.length : 0),
    0,
  );
}

/** Words that the parser dropped, as it does among columns and frames. */
function isIgnoredText(token: Token): boolean {
  const { owner, passage } = token;
  const isOld = owner === null && has(token, Flag.Parsed);
  return isOld && token.role === Role.Gap && /^[^<&]*[\p{L}\p{N}]/u.test(passage.text);
}

function isText({ owner }: Token): boolean {
  return owner?.type === "text";
}

function describe(node: MarkupNode): string {
  return node.type === "element" ? `<${node.name}>` : node.type === "text" ? "text" : `the ${node.type}`;
}
