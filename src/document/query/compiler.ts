import { lowerAscii } from "../../dtd/naming.js";
import { boundNameTest, type Mode } from "../../markup/selectors/prefixes.js";
import {
  type Combinator,
  type Compound,
  checkDepth,
  compoundsOf,
  parseNth,
  parseSelectors,
} from "../../markup/selectors/syntax.js";
import type { PseudoSelector, Selector } from "../../markup/selectors/tokens.js";
import type { Grouping, Memory, Test } from "../model/memory.js";
import { childElement, nextElement, parentElement, previousElement } from "../model/traversal.js";
import { directionOf } from "../page/direction.js";
import { compileAttribute } from "./attribute-selectors.js";
import { compileExtension } from "./extensions.js";
import { compileLanguage } from "./language.js";
import { byType, never, pseudoClass } from "./pseudo-classes.js";

const NTH_NAME = /^nth-(last-)?(child|of-type)$/;
const NEEDS_ARGUMENT = /^(?:nth-.*|lang|dir|state|host-context|-webkit-any|active-view-transition-type)$/;

/**
 * Turns parsed selectors into tests. What relates one element to others goes through a `Memory`,
 * because searching again for each element would be quadratic in a deep or wide tree.
 */
export class Compiler {
  /** Whether any test made so far depends on `:scope`. */
  usesScope = false;
  readonly #mode: Mode;

  constructor(mode: Mode) {
    this.#mode = mode;
  }

  /** Tests from right to left: the element at hand first, then what must stand around it. */
  selector(tokens: readonly Selector[], depth = 0): Test {
    const compounds = compoundsOf(tokens, false);
    const inner = deeper(depth, compounds);
    let test = this.#compound(compounds[0], inner);
    for (let index = 1; index < compounds.length; index++) {
      const combinator = compounds[index].combinator ?? "descendant";
      let context = lookingBack(combinator, test);
      if (index === 1 && isScope(compounds[0])) context = some([atTopOfScope(combinator), context]);
      test = every([this.#compound(compounds[index], inner), context]);
    }
    return test;
  }

  /** The argument of `:has()`, which is tested from left to right. */
  #relative(tokens: readonly Selector[], depth: number): Test {
    const written = compoundsOf(tokens, true);
    const compounds = written.length > 1 && isScope(written[0]) ? written.slice(1) : written;
    const inner = deeper(depth, compounds);
    let rest: Test[] = [];
    for (const compound of compounds.toReversed()) {
      const test = every([this.#compound(compound, inner), ...rest]);
      rest = [lookingAhead(compound.combinator ?? "descendant", test)];
    }
    return rest[0];
  }

  #list(list: readonly Selector[][], depth: number): Test {
    return some(list.map((tokens) => this.selector(tokens, depth)));
  }

  #compound({ parts }: Compound, depth: number): Test {
    return every(parts.map((token) => this.#simple(token, depth)));
  }

  #simple(token: Selector, depth: number): Test {
    if (token.type === "tag" || token.type === "universal") return boundNameTest(token, this.#mode);
    if (token.type === "attribute") return compileAttribute(token, this.#mode);
    return token.type === "pseudo" ? this.#pseudo(token, depth) : never;
  }

  #pseudo(token: PseudoSelector, depth: number): Test {
    const { name, data } = token;
    this.usesScope ||= name === "scope";
    if (Array.isArray(data)) {
      if (name === "has") return some(data.map((tokens) => this.#relative(tokens, depth)));
      const test = this.#list(data, depth);
      if (name.startsWith("host")) return never;
      return name === "not" ? (element, memory) => !test(element, memory) : test;
    }
    const known = pseudoClass(name);
    if (known !== null && data !== null) throw new SyntaxError(`:${name} takes no argument`);
    if (known !== null) return known;
    if (data === null || data.trim() === "") {
      if (NEEDS_ARGUMENT.test(name)) throw new SyntaxError(`:${name} needs an argument`);
      return compileExtension(name, data, this.#mode);
    }
    if (NTH_NAME.test(name)) return this.#nth(name, data, depth);
    if (name === "lang") return compileLanguage(data);
    if (name === "-webkit-any") return this.#list(parseSelectors(data), depth);
    if (name === "state" || name === "active-view-transition-type") return never;
    if (name !== "dir") return compileExtension(name, data, this.#mode);
    const direction = lowerAscii(data.trim());
    return (element, memory) => directionOf(element, memory) === direction;
  }

  #nth(name: string, argument: string, depth: number): Test {
    const { accepts, of } = parseNth(argument);
    const fromEnd = name.includes("last");
    let grouping: Grouping = name.endsWith("type") ? byType : () => "";
    if (of !== null) {
      if (grouping === byType) throw new SyntaxError(`:${name} takes no "of"`);
      const counts = this.#list(of, depth);
      grouping = (element, memory) => (counts(element, memory) ? "" : null);
    }
    return (element, memory) => {
      const rank = memory.rank(element, grouping);
      return rank !== null && accepts(fromEnd ? rank.group.size + 1 - rank.position : rank.position);
    };
  }
}

function deeper(depth: number, compounds: readonly Compound[]): number {
  checkDepth(depth + compounds.length);
  return depth + compounds.length;
}

function lookingBack(combinator: Combinator, test: Test): Test {
  const axis = combinator === "descendant" || combinator === "child" ? parentElement : previousElement;
  if (combinator === "descendant" || combinator === "sibling") {
    return (element, memory) => memory.nearest(axis(element), axis, test) !== null;
  }
  return (element, memory) => {
    const neighbour = axis(element);
    return neighbour !== null && test(neighbour, memory);
  };
}

function lookingAhead(combinator: Combinator, test: Test): Test {
  if (combinator === "descendant") return (element, memory) => memory.holds(element, test);
  if (combinator === "adjacent") {
    return (element, memory) => {
      const next = nextElement(element);
      return next !== null && test(next, memory);
    };
  }
  const start = combinator === "child" ? childElement : nextElement;
  return (element, memory) => memory.nearest(start(element), nextElement, test) !== null;
}

function isScope({ parts }: Compound): boolean {
  return parts.length === 1 && parts[0].type === "pseudo" && parts[0].name === "scope";
}

/** A fragment, or a template's content, has no element at its top, but `:scope` can still stand for it. */
function atTopOfScope(combinator: Combinator): Test {
  return (element, memory) => {
    if (!isRootless(memory) || element === memory.scope) return false;
    return combinator === "descendant" || (combinator === "child" && element.parentNode === memory.scope);
  };
}

function isRootless({ scope }: Memory): boolean {
  return scope.type === "document" ? scope.isFragment : scope.kind.inert;
}

function every(tests: readonly Test[]): Test {
  if (tests.length === 1) return tests[0];
  return (element, memory) => {
    for (const test of tests) if (!test(element, memory)) return false;
    return true;
  };
}

export function some(tests: readonly Test[]): Test {
  if (tests.length === 1) return tests[0];
  return (element, memory) => {
    for (const test of tests) if (test(element, memory)) return true;
    return false;
  };
}
