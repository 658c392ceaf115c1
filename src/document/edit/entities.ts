// All the nodes that come out of an entity share its reference. Before an edit among them, the reference is replaced
// by the entity's text, just as its author wrote it. Another file's text is not copied into this one.

import type { Plan } from "../gate/plan.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import type { Source } from "../source/source.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";

const REFERENCE = /&([^\s;&<#]+)(?:;|\r\n?|\n)?$/;

/** Thrown to take an edit back, so that it can be made again once an entity is written out. It reaches no caller. */
export class InsideEntity extends Error {
  /** `owner` has the reference among its tokens. */
  constructor(readonly owner: MarkupNode | null) {
    super("an edit inside an entity");
  }
}

/** Throws if replacing these tokens would part some nodes of an entity from its reference. */
export function guardEntities(source: Source, index: number, count: number): void {
  for (const at of [index, index + count])
    if (at < source.count && isFromEntity(source.at(at))) demandText(source, at);
}

/** Throws if the token at `index` stands for a tag that came out of an entity. */
export function guardTag(source: Source, index: number): void {
  const token = source.at(index);
  if (token.passage.text.startsWith("&") || isFromEntity(token)) demandText(source, index);
}

/** The plan that replaces the reference by the entity's text. */
export function writingOut(tree: Tree, { owner }: InsideEntity): Plan {
  const { source, dtd } = tree;
  const index = owner?.isConnected
    ? source.indexesOf(owner).findLast((at) => nameIn(source, at) !== null)
    : undefined;
  const entity = index === undefined ? undefined : dtd.getEntity(nameIn(source, index) ?? "");
  if (index === undefined || entity === undefined)
    throw refusal("the text of the entity around it is not known");
  const { name, text, systemId, publicId } = entity;
  if (text === undefined) {
    throw refusal(
      `its place is in &${name};, which is the file "${systemId ?? publicId ?? name}"; edit that file, as a fragment`,
    );
  }
  const token = source.at(index);
  const { passage } = token;
  const written = {
    ...token,
    passage: passage.replace(passage.text.search(REFERENCE), passage.text.length, text),
  };
  return {
    meaning: "attributes",
    takes: [{ start: index, end: index + 1 }],
    make: () => void tree.splice(index, 1, [written]),
  };
}

/** The name of the entity with markup that the token's text ends by referring to. */
function nameIn(source: Source, index: number): string | null {
  const name = REFERENCE.exec(source.at(index).passage.text)?.[1];
  const entity = name === undefined ? undefined : source.tree.dtd.getEntity(name);
  return entity?.type === "text" && /[<&]/.test(entity.text ?? "<") ? (name ?? null) : null;
}

function isFromEntity(token: Token): boolean {
  if (isWritten(token) || !has(token, Flag.Parsed)) return false;
  return token.role !== Role.Start || has(token, Flag.InEntity);
}

function demandText(source: Source, from: number): void {
  let index = from;
  while (index > 0 && !isWritten(source.at(index))) index--;
  if (nameIn(source, index) !== null) throw new InsideEntity(source.ownerAt(index));
}
