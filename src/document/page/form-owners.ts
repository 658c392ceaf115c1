import type { MarkupElement } from "../elements/element.js";
import { contains } from "../model/cursor.js";
import { isHTMLElement } from "../model/html.js";
import type { Memory, Test } from "../model/memory.js";
import { parentElement } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";
import { strayName } from "../source/strays.js";
import { Role } from "../source/token.js";
import { isControl } from "./controls.js";

const isForm: Test = (element) => isHTMLElement(element, "form");

/** Whether the element was moved into a copy, as the input is when `</b>` comes in `<b><p><input></b>`. */
const wasEnclosed: Test = (element) => {
  const { source, repairs } = element.tree;
  const parent = parentElement(element);
  if (parent === null || !parent.implied || !repairs.isDisplaced(parent)) return false;
  return source.firstIndexOf(parent) > source.firstIndexOf(element);
};

/**
 * Finds the form of a control. Broken nesting can end a form early, as in `<table><form><tr>`, and a browser
 * then still gives it the controls up to its `</form>`. Many older pages depend on that.
 */
export class FormOwners {
  readonly #inForce: ReadonlyMap<MarkupElement, MarkupElement>;
  readonly #document: HTMLDocument;
  readonly #memory: Memory;

  constructor(document: HTMLDocument, forms: readonly MarkupElement[], memory: Memory) {
    this.#document = document;
    this.#memory = memory;
    const anyCutShort =
      document.tree.syntax.recoversLikeBrowser && forms.some((form) => form.endTagRange === null);
    this.#inForce = anyCutShort ? formsInForce(document) : new Map();
  }

  of(control: MarkupElement): MarkupElement | null {
    const id = control.getAttribute("form");
    if (id === null) return this.#kept(control) ?? this.#memory.nearest(control, parentElement, isForm);
    const named = this.#document.getElement(id);
    return isHTMLElement(named, "form") ? named : null;
  }

  /** A control loses the form that was in force if a repair moves it without that form. */
  #kept(control: MarkupElement): MarkupElement | null {
    const form = this.#inForce.get(control);
    if (form === undefined) return null;
    const moved = this.#memory.nearest(control, parentElement, wasEnclosed);
    return moved === null || contains(moved, form) ? form : null;
  }
}

/**
 * For each control, the form whose start tag came before it with no `</form>` between. Tags in a template do not
 * count. https://html.spec.whatwg.org/multipage/parsing.html#form-element-pointer
 */
function formsInForce({ tree: { source } }: HTMLDocument): Map<MarkupElement, MarkupElement> {
  const forms = new Map<MarkupElement, MarkupElement>();
  let form: MarkupElement | null = null;
  let template: MarkupElement | null = null;
  for (let index = 0; index < source.count; index++) {
    const owner = source.ownerAt(index);
    const role = source.roleAt(index);
    if (template !== null) {
      if (owner === template && role === Role.End) template = null;
    } else if (role === Role.Gap) {
      if (form !== null && strayName(source.at(index)) === "/form") form = null;
    } else if (owner?.type === "element") {
      if (isHTMLElement(owner, "form")) form = role === Role.Start ? owner : null;
      else if (role === Role.Start && owner.kind.inert) template = owner;
      else if (role === Role.Start && form !== null && isControl(owner)) forms.set(owner, form);
    }
  }
  return forms;
}
