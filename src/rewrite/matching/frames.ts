import { type Attributes, ListedAttributes, type Move } from "../../parser/internal.js";
import type { StartToken } from "../input/token.js";
import type { Tokens } from "../input/tokens.js";
import type { ElementHandlers } from "../interface.js";
import { Frame, NONE, Siblings, type Steps } from "./frame.js";
import type { Matcher, Rules } from "./rules.js";

export type ContentHandlers = readonly Pick<ElementHandlers, "text" | "comments">[];

const NO_SIBLINGS = new Siblings();

/** The open elements, with the rules that match each. */
export class Frames {
  top: Frame | null = null;
  private readonly topLevel = new Siblings();
  private readonly suspended = new Map<number, Frame>();
  /** The `head`, which can get more children after its end. */
  private lastOuter: Frame | null = null;

  private matcher: Matcher | null = null;
  /** Most elements share their list of watchers, and so the handlers that it stands for. */
  private readonly handlers = new WeakMap<readonly number[], Record<"text" | "comments", ContentHandlers>>();

  constructor(
    private readonly rules: Rules,
    private readonly tokens: Tokens,
    private readonly entersTemplates: boolean,
  ) {}

  /** The handlers for the texts and for the comments in an element, or with null at the top level. */
  handlersIn(parent: Frame | null): Record<"text" | "comments", ContentHandlers> {
    const watchers = parent?.watchers ?? NONE;
    let found = this.handlers.get(watchers);
    if (found === undefined) {
      const all = [...watchers.map((rule) => this.rules.elements[rule].handlers), ...this.rules.documents];
      found = { text: all.filter(({ text }) => text), comments: all.filter(({ comments }) => comments) };
      this.handlers.set(watchers, found);
    }
    return found;
  }

  open({ tag, type, place, resumes }: StartToken): Frame {
    const resumed = resumes ? this.suspended.get(tag.serial) : undefined;
    const frame = resumed ?? new Frame(type, tag, null, null);
    frame.parent = place === null ? this.top : this.parentAt(place);
    frame.outer = this.top;
    this.top = frame;
    if (resumed !== undefined) {
      this.suspended.delete(tag.serial);
      this.inherit(frame, frame.parent);
      return frame;
    }
    this.matcher ??= this.rules.matcherFor(this.tokens);
    if (!this.matcher.selectors.countsSiblings) this.match(frame, NO_SIBLINGS, this.matcher);
    else this.matchAmongSiblings(frame, place, this.matcher);
    return frame;
  }

  close(frame: Frame, suspends: boolean): void {
    this.top = frame.outer;
    if (suspends) this.suspended.set(frame.tag.serial, frame);
    else frame.hasEnded = true;
    if (frame.type.confined && frame.isOuter) this.lastOuter = frame;
  }

  /** The parent of a node that a browser moves. */
  parentAt(place: Move): Frame | null {
    if (place.type !== "before" && place.type !== "into") return this.top;
    if (place.target === null) return null;
    const target = this.find(place.target.serial);
    return target === null ? this.top : place.type === "into" ? target : target.parent;
  }

  /** Gives an open element the attributes of a further start tag, and matches it again. */
  merge(frame: Frame, attributes: Attributes): void {
    if (this.matcher === null) return;
    frame.attributes = ListedAttributes.merge([frame.attributes, attributes]);
    this.match(frame, frame.earlier ?? NO_SIBLINGS, this.matcher);
    const inside: Frame[] = [];
    for (let at = this.top; at !== null && at !== frame; at = at.outer) inside.push(at);
    for (const each of inside.reverse()) this.inherit(each, each.parent);
  }

  private find(serial: number): Frame | null {
    if (this.lastOuter?.tag.serial === serial) return this.lastOuter;
    return this.top?.closest(({ tag }) => tag.serial === serial) ?? null;
  }

  private matchAmongSiblings(frame: Frame, place: Move | null, matcher: Matcher): void {
    const { parent, type } = frame;
    if (parent !== null) parent.children ??= new Siblings();
    const all = parent?.children ?? this.topLevel;
    const siblings = (place?.type === "before" ? this.find(place.target.serial)?.earlier : null) ?? all;
    if (type.container || type.merges) frame.earlier = siblings.copy();
    this.match(frame, siblings, matcher);
    const keys = matcher.selectors.counters.map((counter) => counter(frame, siblings));
    for (const each of siblings === all ? [all] : [siblings, all]) {
      each.count++;
      each.any = union(each.any, frame.steps);
      for (const key of keys) {
        if (key !== null) each.counts = (each.counts ?? new Map()).set(key, (each.counts?.get(key) ?? 0) + 1);
      }
    }
    siblings.last = frame.steps;
  }

  private match(frame: Frame, siblings: Siblings, { selectors: { steps }, tests }: Matcher): void {
    const { parent } = frame;
    frame.isInert = !this.entersTemplates && parent !== null && (parent.isInert || parent.type.adapts);
    let matched: Steps = NONE;
    for (let step = 0; step < steps.length; step++) {
      if (steps[step](frame, siblings)) matched = [...matched, step];
    }
    frame.steps = matched;
    frame.rules = NONE;
    for (let index = 0; index < tests.length && !frame.isInert; index++) {
      const { matches, names } = tests[index];
      if (!matches(frame, siblings)) continue;
      const { handlers } = this.rules.elements[index];
      if (handlers.text ?? handlers.comments) frame.watchers = union(frame.watchers, [index]);
      // A selector such as `*` means the tags that are there. It must not write out, or remove, an implied body.
      const isMeant = !frame.tag.implied || frame.repeats > 0 || names(frame, siblings);
      if (handlers.element && isMeant) frame.rules = [...frame.rules, index];
    }
    this.inherit(frame, parent);
  }

  private inherit(frame: Frame, parent: Frame | null): void {
    frame.stepsAround = union(parent?.stepsAround ?? NONE, frame.steps);
    frame.watchers = union(parent?.watchers ?? NONE, frame.watchers);
  }
}

/** The numbers of two lists, in order. It is the first list itself if the second adds nothing. */
function union(first: readonly number[], second: readonly number[]): readonly number[] {
  if (second.length === 0 || second.every((number) => first.includes(number))) return first;
  return [...new Set([...first, ...second])].sort((a, b) => a - b);
}
