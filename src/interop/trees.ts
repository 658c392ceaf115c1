import type { Document } from "domhandler";
import type { Root } from "hast";
import { HTMLDocument } from "../document/index.js";
import { invalid } from "../document/internal.js";
import { UsageError } from "../errors.js";
import type { Dialect } from "./dialect.js";
import { DOMHANDLER } from "./domhandler.js";
import { HAST } from "./hast.js";
import { Notes } from "./notes.js";
import { Session, stale } from "./session.js";

/** The trees that a document has handed out. cheerio keeps a tree alive for long, so no tree leads back to all this. */
interface Issued {
  readonly byRoot: WeakMap<object, Session>;
  /** For when a root comes back that is none of theirs. */
  readonly latest: Map<Dialect, Session>;
  /** The lengths of the sources of earlier trees that are out of date. */
  readonly outdated: Set<number>;
}

const isIssued = new Notes<true>();
const issued = new Notes<Issued>();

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
  const record = issued.get(document);
  const session = record && (record.byRoot.get(tree) ?? sessionForCopy(record, tree));
  if (session === undefined) {
    throw new UsageError(
      "foreign-node",
      "this tree was not made from this document by toDomHandler or toHast",
    );
  }
  record?.byRoot.set(tree, session);
  session.apply(tree);
}

function open(document: HTMLDocument, dialect: Dialect): Session {
  checkDocument(document);
  const session = new Session(document, dialect);
  const record: Issued = issued.get(document) ?? {
    byRoot: new WeakMap(),
    latest: new Map(),
    outdated: new Set(),
  };
  const earlier = record.latest.get(dialect)?.firstSource;
  if (earlier !== undefined && earlier !== session.firstSource) record.outdated.add(earlier.length);
  record.latest.set(dialect, session);
  issued.set(document, record);
  record.byRoot.set(session.root, session);
  isIssued.set(session.root, true);
  return session;
}

/** The session of a new root, such as a plug-in may return: the latest, if the root can only have come from that. */
function sessionForCopy(record: Issued, root: Document | Root): Session | undefined {
  const dialect: Dialect = "startIndex" in root ? DOMHANDLER : HAST;
  const session = record.latest.get(dialect);
  if (session === undefined || isIssued.get(root)) return undefined;
  const length = dialect.rangeOf(root)?.[1];
  if (length === undefined ? record.outdated.size > 0 : record.outdated.has(length)) throw stale();
  return (length === undefined ? holdsKnownNode(root, session) : length === session.firstSource.length)
    ? session
    : undefined;
}

function holdsKnownNode(root: object, session: Session): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (session.baseline.knows(node)) return true;
    for (const child of (node as { children?: object[] }).children ?? []) nodes.add(child);
  }
  return false;
}

function checkDocument(document: HTMLDocument): void {
  if (!(document instanceof HTMLDocument)) throw invalid("the document", "an HTMLDocument", document);
}
