import { UsageError } from "../errors.js";
import { namesIn } from "./automaton.js";
import type { AttributeDeclaration, ElementDeclaration } from "./declarations.js";
import { DTD } from "./dtd.js";
import { checkPathOptions, type GrammarPath, listPaths, type PathOptions } from "./paths.js";

/** Answers questions about a grammar. Lists hold declared elements only, in the order of the DTD. */
export class DTDExplorer {
  readonly dtd: DTD;

  /** Takes a DTD, or the name of a bundled or registered one. */
  constructor(dtd: DTD | string) {
    this.dtd = dtd instanceof DTD ? dtd : DTD.get(dtd);
  }

  get root(): string | undefined {
    return this.dtd.root;
  }

  /** The elements that hold only text, or nothing. */
  get leafElements(): string[] {
    return this.#namesWhere((element) => this.#childrenOf(element).length === 0);
  }

  get nonLeafElements(): string[] {
    return this.#namesWhere((element) => this.#childrenOf(element).length > 0);
  }

  /** What the element's own declaration allows: its model and inclusions, less its exclusions. */
  childrenOf(name: string): string[] {
    return this.#childrenOf(this.#declared(name));
  }

  /** The elements that have this one among their `childrenOf`. */
  parentsOf(name: string): string[] {
    const child = this.#declared(name);
    return this.#namesWhere((parent) => holds(parent, child));
  }

  attributesOf(name: string): AttributeDeclaration[] {
    return [...this.#declared(name).attributes.values()];
  }

  /**
   * Lists the paths of elements and attributes, depth first and one at a time. A real grammar has far too
   * many to list them all: give a `maxDepth` or a `filter`, or stop early.
   */
  paths(options: PathOptions = {}): IterableIterator<GrammarPath> {
    checkPathOptions(options);
    const { from = this.root } = options;
    return from === undefined ? [].values() : listPaths(this.dtd, this.#declared(from), options);
  }

  #childrenOf(parent: ElementDeclaration): string[] {
    return this.#namesWhere((child) => holds(parent, child));
  }

  #namesWhere(test: (element: ElementDeclaration) => boolean): string[] {
    return this.dtd.elements.filter(test).map(({ name }) => name);
  }

  #declared(name: string): ElementDeclaration {
    const element = typeof name === "string" ? this.dtd.getElement(name) : undefined;
    if (element === undefined) {
      throw new UsageError("undeclared-element", `${this.dtd.name} declares no element "${String(name)}"`);
    }
    return element;
  }
}

function holds(parent: ElementDeclaration, { name }: ElementDeclaration): boolean {
  if (parent.exclusions.includes(name)) return false;
  if (typeof parent.content === "string") return parent.content === "ANY";
  return namesIn(parent).has(name) || parent.inclusions.includes(name);
}
