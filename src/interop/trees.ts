import type { Document } from "domhandler";
import type { Root } from "hast";
import { HTMLDocument } from "../document/index.js";
import { invalid } from "../document/internal.js";
import { UsageError } from "../errors.js";
import type { Dialect } from "./dialect.js";
import { DOMHANDLER } from "./domhandler.js";
import { HAST } from "./hast.js";
import { Session, stale } from "./session.js";

/** What is known of the trees that a document has handed out, for when a root comes back that is none of theirs. */
interface Issued {
  readonly latest: Map<Dialect, Session>;
  /** The lengths of the sources of earlier trees that are out of date. */
  readonly outdated: Set<number>;
}

const sessions = new WeakMap<object, Session>();
const issued = new WeakMap<HTMLDocument, Issued>();

/** The document as domhandler's nodes, for `cheerio.load` and domutils. Give it to `applyTree` when you have changed it. */
export function toDomHandler(document: HTMLDocument): Document {
  return open(document, DOMHANDLER).root as Document;
}

/** The document as hast, for rehype plug-ins. Give it to `applyTree` when they have changed it. */
export function toHast(document: HTMLDocument): Root {
  return open(document, HAST).root as Root;
}

/**
 * Makes the changes of a tree from `toDomHandler` or `toHast` in its document, as one step of history. It can be called
 * again after more changes. If the document has changed in between, or an edit is refused, it throws and nothing changes.
 */
export function applyTree(document: HTMLDocument, tree: Document | Root): void {
  checkDocument(document);
  const isRoot = typeof tree === "object" && String(tree?.type) === "root" && Array.isArray(tree.children);
  if (!isRoot) throw invalid("the tree", "the root that toDomHandler or toHast gave", tree);
  const session = sessions.get(tree) ?? sessionForCopy(document, tree);
  if (session?.document !== document) {
    throw new UsageError(
      "foreign-node",
      "this tree was not made from this document by toDomHandler or toHast",
    );
  }
  sessions.set(tree, session);
  session.apply(tree);
}

function open(document: HTMLDocument, dialect: Dialect): Session {
  checkDocument(document);
  const session = new Session(document, dialect);
  const record: Issued = issued.get(document) ?? { latest: new Map(), outdated: new Set() };
  const earlier = record.latest.get(dialect)?.firstSource;
  if (earlier !== undefined && earlier !== session.firstSource) record.outdated.add(earlier.length);
  record.latest.set(dialect, session);
  issued.set(document, record);
  sessions.set(session.root, session);
  return session;
}

/** The session of a new root, such as a plug-in may return: the latest, if the root can only have come from that. */
function sessionForCopy(document: HTMLDocument, root: Document | Root): Session | undefined {
  const dialect: Dialect = "startIndex" in root ? DOMHANDLER : HAST;
  const record = issued.get(document);
  const session = record?.latest.get(dialect);
  if (record === undefined || session === undefined) return undefined;
  const length = dialect.rangeOf(root)?.[1];
  if (length === undefined ? record.outdated.size > 0 : record.outdated.has(length)) throw stale();
  return (length === undefined ? holdsKnownNode(root, session) : length === session.firstSource.length)
    ? session
    : undefined;
}

function holdsKnownNode(root: object, session: Session): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (session.knows(node)) return true;
    for (const child of (node as { children?: object[] }).children ?? []) nodes.add(child);
  }
  return false;
}

function checkDocument(document: HTMLDocument): void {
  if (!(document instanceof HTMLDocument)) throw invalid("the document", "an HTMLDocument", document);
}
