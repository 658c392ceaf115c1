import { UsageError } from "../../errors.js";
import { boundNameTest, type Mode, valueIn } from "../../markup/selectors/prefixes.js";
import { attributeTest } from "../../markup/selectors/simple.js";
import {
  blamesSelector,
  type Combinator,
  checkDepth,
  compoundsOf,
  parseNth,
  parseSelectors,
} from "../../markup/selectors/syntax.js";
import type { AttributeSelector, PseudoSelector, Selector } from "../../markup/selectors/tokens.js";
import type { Frame, Siblings } from "./frame.js";

/** `siblings` are those that came before the element. */
export type Test = (frame: Frame, siblings: Siblings) => boolean;

export interface Compiled {
  readonly matches: Test;
  /** The same, for only those selectors of the list that give the element's name. */
  readonly names: Test;
}

/** Gives the key under which an element is counted among its siblings, or null if it does not count. */
export type Counter = (frame: Frame, siblings: Siblings) => string | null;

const NEEDS_THE_FUTURE = /^(?:has|empty|parent|i?contains|(?:nth-)?last-.*|only-.*)$/;
const ANY_OF = /^(?:is|where|matches)$/;

const never: Test = () => false;

/** Turns selectors into tests that need only the open elements, and a summary of each one's children so far. */
export class Selectors {
  readonly steps: Test[] = [];
  readonly counters: Counter[] = [];
  /** Whether any test asks about siblings. */
  countsSiblings = false;

  constructor(
    private readonly mode: Mode,
    private readonly isFragment: boolean,
  ) {}

  compile(text: string): Compiled {
    try {
      const list = parseSelectors(text);
      const tests = list.map((tokens) => this.selector(tokens, 0));
      return { matches: some(tests), names: some(tests.filter((_, index) => givesName(list[index]))) };
    } catch (cause) {
      if (!blamesSelector(cause)) throw cause;
      const message = `${JSON.stringify(text)} is not a valid selector: ${cause.message}`;
      throw new UsageError("invalid-selector", message, { cause });
    }
  }

  private selector(tokens: readonly Selector[], depth: number): Test {
    checkDepth(depth);
    let test = never;
    for (const { combinator, parts } of compoundsOf(tokens, false)) {
      const tests = parts.map((token) => this.simple(token, depth + 1));
      if (combinator !== null) tests.push(this.after(combinator, this.steps.push(test) - 1));
      test = tests.reduceRight(
        (rest, first) => (frame, siblings) => first(frame, siblings) && rest(frame, siblings),
      );
    }
    return test;
  }

  private after(combinator: Combinator, step: number): Test {
    if (combinator === "child") return ({ parent }) => parent?.steps.includes(step) === true;
    if (combinator === "descendant") return ({ parent }) => parent?.stepsAround.includes(step) === true;
    this.countsSiblings = true;
    return combinator === "adjacent"
      ? (_, { last }) => last.includes(step)
      : (_, { any }) => any.includes(step);
  }

  private simple(token: Selector, depth: number): Test {
    if (token.type === "tag" || token.type === "universal") return boundNameTest(token, this.mode);
    if (token.type === "attribute") return this.attribute(token);
    if (token.type === "pseudo") return this.pseudo(token, depth);
    throw new SyntaxError("a pseudo-element is no part of the markup");
  }

  private attribute(token: AttributeSelector): Test {
    const namespace = token.namespace ? this.mode.prefixes.get(token.namespace) : undefined;
    if (namespace === undefined) return attributeTest(token, this.mode);
    return attributeTest<Frame>(token, this.mode, (frame) =>
      valueIn(frame, namespace, token.name, (prefix) => frame.namespaceOf(prefix)),
    );
  }

  private pseudo({ name, data }: PseudoSelector, depth: number): Test {
    if (Array.isArray(data) && (name === "not" || ANY_OF.test(name))) {
      const test = some(data.map((tokens) => this.selector(tokens, depth)));
      return name === "not" ? (frame, siblings) => !test(frame, siblings) : test;
    }
    if (typeof data === "string" && /^nth-(?:child|of-type)$/.test(name)) return this.nth(name, data, depth);
    if (data === null && /^first-(?:child|of-type)$/.test(name)) return this.nth(name, "1", depth);
    if (data === null && name === "root") return ({ parent }) => parent === null && !this.isFragment;
    if (data === null && /^(?:any-)?link$/.test(name)) {
      return ({ name, attributes }) => (name === "a" || name === "area") && attributes.has("href");
    }
    const why = NEEDS_THE_FUTURE.test(name)
      ? "depends on what comes after the start tag, which a stream does not know yet; use an HTMLDocument"
      : "is not supported in a stream, or not in this form";
    throw new UsageError("invalid-selector", `:${name} ${why}`);
  }

  private nth(name: string, argument: string, depth: number): Test {
    const { accepts, of } = parseNth(argument);
    const byType = name.endsWith("type");
    this.countsSiblings = true;
    if (of === null && !byType) return (_, { count }) => accepts(count + 1);
    if (of !== null && byType) throw new SyntaxError(`:${name} takes no "of"`);
    const counts = of && some(of.map((tokens) => this.selector(tokens, depth)));
    const key = String(this.counters.length);
    const counter: Counter =
      counts === null ? ofType : (frame, siblings) => (counts(frame, siblings) ? key : null);
    if (!this.counters.includes(counter)) this.counters.push(counter);
    return (frame, siblings) => {
      const counted = counter(frame, siblings);
      return counted !== null && accepts((siblings.counts?.get(counted) ?? 0) + 1);
    };
  }
}

const ofType: Counter = ({ name, namespace }) => `${name} ${namespace}`;

function givesName(tokens: readonly Selector[]): boolean {
  return (compoundsOf(tokens, false).at(-1)?.parts ?? []).some((token) => {
    if (token.type !== "pseudo") return token.type === "tag";
    return (
      token.name === "root" ||
      (ANY_OF.test(token.name) && Array.isArray(token.data) && token.data.every(givesName))
    );
  });
}

function some(tests: readonly Test[]): Test {
  return tests.length === 1 ? tests[0] : (frame, siblings) => tests.some((test) => test(frame, siblings));
}
