import { type HTMLDocument, MarkupElement } from "../document/index.js";
import {
  changeAttribute,
  checkAttributeName,
  isOnlyTrailing,
  planOfAll,
  planOfStep,
  Sources,
  type Spelling,
  type Step,
  type TextNode,
} from "../document/internal.js";
import { sameName } from "../markup/tags.js";
import { kindOf, remarkOf, startTagOf } from "./markup.js";
import { Rearranged, regionsOf, stayingAmong } from "./regions.js";
import { heaviestRising } from "./sequences.js";
import {
  elementOf,
  flatten,
  hasSameChildren,
  isEmptyText,
  type Original,
  sameAttributes,
  type Wanted,
} from "./shapes.js";
import { borrowedSpellings } from "./spellings.js";
import { valueFor } from "./template.js";

/** One try at making a document what is wanted. It finds the steps, and the document plans and checks them. */
export class Patch {
  /** The changed nodes, and their children. */
  private readonly nodes: readonly Wanted[];
  /** The changed nodes that the document has, or has a copy of. */
  private readonly changed: readonly Wanted[];
  private readonly sources: Sources;
  private readonly spellings: ReadonlyMap<Wanted, Spelling>;

  constructor(
    private readonly document: HTMLDocument,
    root: Wanted,
    originals: readonly Original[],
  ) {
    this.sources = new Sources(document.tree);
    this.nodes = flatten([root], ({ pristine }) => !pristine);
    for (const wanted of this.nodes) wanted.node = wanted.keeps ? (wanted.origin as Original).node : null;
    for (const wanted of this.nodes) {
      const { origin, node, type, pristine } = wanted;
      if (origin !== null && node === null && type !== "text" && (pristine || type === "element"))
        this.copy(wanted);
    }
    this.changed = this.nodes.filter(({ pristine, node }) => !pristine && node !== null);
    this.spellings = borrowedSpellings(this.nodes, originals);
    for (const wanted of this.nodes) if (wanted.node === null && !isEmptyText(wanted)) this.create(wanted);
  }

  /**
   * Each step is a plan of its own, whose check reads only the source around it, unless they are made `together`. False
   * if only attributes and comments have changed.
   */
  run(together: boolean): boolean {
    const { document, changed, sources } = this;
    const kept = changed.filter(({ keeps }) => keeps);
    let restructures = together;
    for (const wanted of kept) this.changeValues(wanted);
    if (together) document.edits.commit(planOfAll([...this.steps(kept)], this.steps(changed), sources));
    for (const step of together ? [] : this.steps(changed)) {
      const plan = planOfStep(document.edits.newEditor(), step, sources);
      if (plan !== null) document.edits.commit(plan);
      restructures = true;
    }
    for (const wanted of changed) if (!wanted.keeps) this.changeValues(wanted);
    return restructures;
  }

  /** Binds a node to a copy of its origin, and so those of its descendants that are still in their places. */
  private copy(root: Wanted): void {
    const copies = this.sources.copy((root.origin as Original).node);
    const bound = [root];
    for (const parent of bound) {
      parent.node = copies.get((parent.origin as Original).node) ?? null;
      for (const child of childrenInPlace(parent)) {
        child.stays = true;
        bound.push(child);
      }
    }
  }

  private create(wanted: Wanted): void {
    const { sources } = this;
    const { tree } = sources;
    const { type, text } = wanted;
    const holder = wanted.parent as Wanted;
    const isRenamed = holder.origin !== null && holder.name !== holder.origin.name;
    const { kind: own } = elementOf(holder);
    const parent = isRenamed ? kindOf(holder, own.type.foreign ? own : tree.container.kind, tree) : own;
    if (type === "element") {
      const kind = kindOf(wanted, parent, tree);
      wanted.node = sources.element(kind, startTagOf(wanted, kind, tree));
    } else if (type === "text") {
      const isRaw = tree.isRaw(holder.keeps && !isRenamed ? elementOf(holder) : new MarkupElement(parent));
      wanted.node = sources.text(text, isRaw, this.spellings.get(wanted));
    } else wanted.node = sources.remark(type, remarkOf(wanted, tree), text);
  }

  /** Each step is found in the document as the one before has left it. */
  private *steps(changed: readonly Wanted[]): Generator<Step> {
    const moving = this.nodes.filter(({ keeps, stays, parent }) => keeps && !stays && parent !== null);
    moving.sort((a, b) => (b.origin as Original).index - (a.origin as Original).index);
    for (const wanted of moving) yield { type: "lift", node: connected(wanted) };
    for (const wanted of changed) if (wanted.type === "element") yield* this.stepsIn(wanted);
  }

  private *stepsIn(element: Wanted): Generator<Step> {
    const { name, origin, children } = element;
    // The new name may be that of an empty element, so the old content goes first.
    const isEmptied = children.length === 0;
    if (name !== origin?.name && !isEmptied) yield { type: "rename", node: connected(element), name };
    const isSettled = hasSameChildren(element);
    for (const child of isSettled ? children : stayingAmong(children)) {
      if (child.type === "text" && child.text !== child.origin?.text)
        yield { type: "text", node: connected<TextNode>(child), text: child.text };
    }
    const isNew = (node: Wanted): boolean =>
      node.origin === null && node.type !== "doctype" && !this.spellings.has(node);
    for (const region of isSettled ? [] : regionsOf(element, isNew)) {
      const parent = connected(element);
      if ([region.previous, ...region.old].some((node) => node !== null && node.up !== parent))
        throw new Rearranged();
      yield region;
    }
    if (name !== origin?.name && isEmptied) yield { type: "rename", node: connected(element), name };
  }

  /** Changes the attributes of an element, or the text of a comment or an instruction. */
  private changeValues(wanted: Wanted): void {
    const { document } = this;
    const { type, text, attributes } = wanted;
    const origin = wanted.origin as Original;
    const isSame = type === "element" ? sameAttributes(origin.attributes, attributes) : text === origin.text;
    if (isSame || type === "text") return;
    const element = connected(wanted);
    if (type !== "element") return void document.setText(element, text);
    const [old, now] = [new Map(origin.attributes), new Map(attributes)];
    for (const name of old.keys()) {
      const remains = now.has(name) || attributes.some(([other]) => sameName(name, other, element.kind.type));
      if (!remains) document.edits.run((editor) => changeAttribute(editor, element, name, null));
    }
    const isRecased = (name: string, value: string): boolean =>
      origin.attributes.some(
        ([other, its]) => its === value && !now.has(other) && sameName(name, other, element.kind.type),
      );
    for (const [name, value] of attributes) {
      if (old.get(name) === value || (!old.has(name) && isRecased(name, value))) continue;
      if (!old.has(name)) checkAttributeName(name, document.dtd);
      const given = valueFor(origin, name, value);
      document.edits.run((editor) => changeAttribute(editor, element, name, given));
    }
  }
}

function connected<Node = MarkupElement>({ node }: Wanted): Node {
  if (!node?.isConnected) throw new Rearranged();
  return node as Node;
}

function childrenInPlace({ children, origin: parent }: Wanted): readonly Wanted[] {
  const seen = new Set<Original>();
  const own = children.filter((child) => {
    const { origin } = child;
    const isOwn =
      origin?.parent === parent && !child.keeps && !isEmptyText(child) && !isOnlyTrailing(origin.node);
    return isOwn && !seen.has(origin) && seen.add(origin);
  });
  return heaviestRising(
    own,
    ({ origin }) => (origin as Original).index,
    () => 1,
  );
}
