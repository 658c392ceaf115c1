import type { AttributeDeclaration } from "../../dtd/declarations.js";
import { traitsOf } from "../../dtd/syntax.js";
import { kindOfAttribute } from "../attribute-kinds.js";
import type { Dialect } from "../dialect.js";
import { keyOf } from "./typescript.js";

/** These take any text and also mean something bare, which a DTD has no way to say. */
const VALUE_OPTIONAL = new Set(["download", "sandbox"]);

/** An attribute as a member of an interface. */
export function memberOf(attribute: AttributeDeclaration, dialect: Dialect): string {
  const key = keyOf(attribute.name);
  const type = typeOf(attribute, dialect);
  return attribute.presence === "required" ? `${key}: ${type};` : `${key}?: build.Optional<${type}>;`;
}

function typeOf({ name, values, presence, defaultValue }: AttributeDeclaration, dialect: Dialect): string {
  if (presence === "fixed") return JSON.stringify(defaultValue);
  const kind = kindOfAttribute(name, dialect);
  if (kind === "code") return "build.Raw";
  if (kind === "page") return "build.Markup";
  if (values.length === 0) {
    const takesBoolean =
      kind === "spelled" || (traitsOf(dialect).targetsBrowsers && VALUE_OPTIONAL.has(name));
    return takesBoolean ? "build.AttributeValue | boolean" : "build.AttributeValue";
  }
  const literals = values.map((value) => JSON.stringify(value));
  const numbers = values.filter((value) => /^(?:0|[1-9]\d{0,8})$/.test(value));
  // An attribute with its own name among its values may be written bare, and in HTML as empty too.
  const bare = values.includes(name)
    ? ["true", ...(traitsOf(dialect).hasBooleanAttributes ? ['""'] : [])]
    : [];
  return [...new Set([...(kind === "spelled" ? ["true"] : []), ...bare, ...literals, ...numbers])].join(
    " | ",
  );
}

export interface MemberGroup {
  readonly owners: ReadonlySet<number>;
  readonly members: readonly string[];
}

/** A group earns an interface of its own once it would otherwise take this many lines. */
const WORTH_SHARING = 40;

/** Finds the members that the same elements share, such as HTML's global attributes. */
export function sharedMembers(membersOfElements: readonly (readonly string[])[]): MemberGroup[] {
  const ownersOfMember = new Map<string, number[]>();
  for (const [owner, members] of membersOfElements.entries()) {
    for (const member of members) {
      const owners = ownersOfMember.get(member) ?? [];
      owners.push(owner);
      ownersOfMember.set(member, owners);
    }
  }
  const groups = new Map<string, { owners: Set<number>; members: string[] }>();
  for (const [member, owners] of ownersOfMember) {
    const key = owners.join();
    const group = groups.get(key) ?? { owners: new Set(owners), members: [] };
    group.members.push(member);
    groups.set(key, group);
  }
  return [...groups.values()].filter(
    ({ owners, members }) => (owners.size - 1) * members.length >= WORTH_SHARING,
  );
}
