import type { DTD } from "../../dtd/dtd.js";
import type { Grammar } from "../../parser/internal.js";
import { Kind, type Kinds, kindsOf, type TagAction } from "../model/kinds.js";

/** The kinds of one document's elements: those that its DTD gives, and those that its user has registered. */
export class KindTable {
  #shared: Kinds;
  #registered: Map<string, Kind> | null = null;

  constructor(dtd: DTD) {
    this.#shared = kindsOf(dtd);
  }

  get grammar(): Grammar {
    return this.#shared.grammar;
  }

  get container(): Kind {
    return this.#shared.container;
  }

  useDTD(dtd: DTD): void {
    this.#shared = kindsOf(dtd);
  }

  of(name: string, namespace?: string): Kind {
    const kind = this.#shared.of(name, namespace);
    return this.#registered?.get(kind.type.key) ?? kind;
  }

  register(name: string, action: TagAction): Kind {
    const { grammar } = this;
    const kind = new Kind(
      grammar.language?.isComponent(name) ? grammar.typeOf(name) : grammar.typeOfKey(name),
      action,
    );
    this.#registered ??= new Map();
    this.#registered.set(kind.type.key, kind);
    return kind;
  }

  isRegistered({ type }: Kind): boolean {
    return this.#registered?.has(type.key) === true;
  }
}
