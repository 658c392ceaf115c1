import type { HTMLDocument } from "../document/index.js";
import {
  changeAttribute,
  checkAttributeName,
  type Editor,
  newToken,
  type Plan,
  pointAfter,
  RemarkNode,
  Role,
  renamingOf,
  type TextNode,
} from "../document/internal.js";
import { sameName } from "../markup/tags.js";
import { copyFor } from "./copies.js";
import { Pieces } from "./pieces.js";
import { planFor, Rearranged, regionsOf, stayingIn } from "./regions.js";
import { elementOf, flatten, hasSameChildren, type Original, sameAttributes, type Wanted } from "./shapes.js";
import { borrowedSpellings } from "./spellings.js";
import { valueFor } from "./template.js";
import { textPlan } from "./texts.js";

/**
 * One try at making a document what is wanted. It checks each change on its own, which reads only the source around it.
 * If markup cannot express a state on the way, the changes can be made `together`, with one check of all that lies
 * between them.
 */
export class Patch {
  /** Whether it has changed more than attributes and comments, which read back exactly or are refused. */
  restructures = false;
  /** The changed nodes, and their children. */
  private readonly nodes: readonly Wanted[];
  private readonly pieces: Pieces;
  private shared: Editor | null = null;

  constructor(
    private readonly document: HTMLDocument,
    root: Wanted,
    originals: readonly Original[],
    private readonly together: boolean,
  ) {
    const { tree } = document;
    this.nodes = flatten([root], ({ pristine }) => !pristine);
    for (const wanted of this.nodes) wanted.node = wanted.keeps ? (wanted.origin as Original).node : null;
    const copies = [];
    for (const wanted of this.nodes) {
      const { origin, node, type, pristine } = wanted;
      const isCopy = origin !== null && node === null && type !== "text" && (pristine || type === "element");
      if (isCopy) copies.push([wanted, copyFor(wanted)] as const);
    }
    this.pieces = new Pieces(tree, borrowedSpellings(this.nodes, originals, tree));
    for (const [wanted, copy] of copies) this.pieces.loose.set(wanted, copy);
  }

  run(): void {
    const changed = this.nodes.filter(
      ({ pristine, origin, node }) => !pristine && origin !== null && node !== null,
    );
    for (const wanted of changed) if (wanted.keeps) this.changeValues(wanted);
    const restructure = (): void => {
      const moving = this.nodes.filter(({ keeps, stays, parent }) => keeps && !stays && parent !== null);
      moving.sort((a, b) => (b.origin as Original).index - (a.origin as Original).index);
      for (const wanted of moving) this.step({ make: (editor) => this.lift(editor, wanted) });
      for (const wanted of changed) if (wanted.type === "element") this.changeElement(wanted);
    };
    if (!this.together) restructure();
    else {
      this.step({
        make: (editor) => {
          this.shared = editor;
          restructure();
        },
      });
    }
    for (const wanted of changed) if (!wanted.keeps) this.changeValues(wanted);
  }

  private step(plan: Partial<Plan> & Pick<Plan, "make">): void {
    const { document, shared } = this;
    this.restructures = true;
    if (shared !== null) return void plan.make(shared);
    const takes = [{ start: 0, end: document.tree.source.count }];
    document.edits.commit({
      takes,
      brings: this.pieces.fresh,
      crossesNoscript: this.together,
      ...plan,
      meaning: "tree",
    });
  }

  /** Changes the attributes of an element, or the text of a comment or an instruction. */
  private changeValues(wanted: Wanted): void {
    const { document } = this;
    const { type, text, attributes } = wanted;
    const origin = wanted.origin as Original;
    const isSame = type === "element" ? sameAttributes(origin.attributes, attributes) : text === origin.text;
    if (isSame || type === "text") return;
    const element = elementOf(wanted);
    if (!element.isConnected) throw new Rearranged();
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

  /** Takes out an element that moves. A comment keeps the texts around it apart until their own turn comes. */
  private lift(editor: Editor, wanted: Wanted): void {
    const element = elementOf(wanted);
    if (!element.isConnected) throw new Rearranged();
    const place = pointAfter(element);
    const parts = !this.together && element.previousSibling?.type === "text" && element.next?.type === "text";
    const loose = editor.remove([element]);
    this.pieces.loose.set(wanted, loose);
    if (!parts) return;
    const comment = new RemarkNode("comment");
    this.pieces.fresh.push(comment);
    editor.insert(
      { nodes: [comment], tokens: [newToken(comment, Role.Literal, "<!---->")] },
      { ...place, index: loose.index },
    );
  }

  private changeElement(wanted: Wanted): void {
    const element = elementOf(wanted);
    const isRenamed = wanted.name !== wanted.origin?.name;
    const rename = (): void => {
      if (!element.isConnected) throw new Rearranged();
      const plan = renamingOf(element, wanted.name);
      if (plan !== null) this.step(plan);
    };
    // The new name may be that of an empty element.
    const renamesLast = wanted.children.length === 0;
    if (isRenamed && !renamesLast) rename();
    const isSettled = hasSameChildren(wanted);
    for (const { type, text, origin, node } of isSettled ? wanted.children : stayingIn(wanted)) {
      if (type !== "text" || text === origin?.text) continue;
      if (!node?.isConnected) throw new Rearranged();
      this.step(textPlan(node as TextNode, text, !this.together));
    }
    for (const region of isSettled ? [] : regionsOf(wanted))
      this.step(planFor(this.document.edits.newEditor(), region, this.pieces, !this.together));
    if (isRenamed && renamesLast) rename();
  }
}
