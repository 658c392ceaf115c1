import { lowerAscii } from "../../dtd/naming.js";
import type { ForeignSpace } from "../grammar/foreign-space.js";
import { ListedAttributes } from "../tokenizer/attributes.js";

/** The attributes of a tag in a template. A value has its code as it is written. */
export class TemplateAttributes extends ListedAttributes {
  readonly #names = new Map<string, string>();
  readonly #written: string;
  readonly #keepsCase: boolean;
  readonly #unsure: ReadonlySet<string>;
  readonly #isOpen: boolean;
  #space: ForeignSpace | null = null;

  constructor(
    values: ReadonlyMap<string, string | null>,
    facts: { written: string; keepsCase: boolean; unsure: ReadonlySet<string>; isOpen: boolean },
  ) {
    super(values);
    for (const name of values.keys()) this.#names.set(lowerAscii(name), name);
    this.#written = facts.written;
    this.#keepsCase = facts.keepsCase;
    this.#unsure = facts.unsure;
    this.#isOpen = facts.isOpen;
  }

  /** All that follows the name in the tag. A copy of the tag needs it, since the values don't tell code from text. */
  get written(): string {
    return this.#written;
  }

  /** Whether code in the tag can add attributes. */
  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Whether code has a say in this attribute's name or value, or in whether it is there. */
  dependsOnCode(name: string): boolean {
    return this.#unsure.has(this.#own(name));
  }

  spellAs(space: ForeignSpace): void {
    if (!this.#keepsCase) this.#space = space;
  }

  override get(name: string): string | null {
    return super.get(this.#own(name));
  }

  override has(name: string): boolean {
    return super.has(this.#own(name));
  }

  override hasValue(name: string): boolean {
    return super.hasValue(this.#own(name));
  }

  override *[Symbol.iterator](): Iterator<[string, string]> {
    for (const name of this.#names.values()) {
      yield [this.#space?.attributeName(name) ?? name, super.get(name) ?? ""];
    }
  }

  #own(name: string): string {
    return this.#names.get(lowerAscii(name)) ?? name;
  }
}
