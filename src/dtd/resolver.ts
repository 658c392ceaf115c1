/** The text of an external entity, and where it was found. */
export interface ResolvedEntity {
  readonly text: string;
  /** Names the entity in errors, and comes back as the `base` of the identifiers that it declares. */
  readonly location: string;
}

/**
 * Supplies an external entity, or nothing if it does not know it. `base` is the location of the entity that
 * holds the identifier. It is `undefined` for whatever a document has written or had a part in.
 */
export type Resolver = (
  publicId: string | undefined,
  systemId: string | undefined,
  base: string | undefined,
) => string | ResolvedEntity | null | undefined;

/** An external entity that is wanted. */
export interface Request {
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
  readonly base?: string | undefined;
  /** The entity's name, after a `%` if it is a parameter entity. For a DOCTYPE's DTD, the name of the root. */
  readonly name?: string | undefined;
  readonly isDTD?: boolean | undefined;
  /** The system identifier names a file that will be read if nothing overrides it. */
  readonly hasFile?: boolean | undefined;
}

export interface Found {
  readonly text: string;
  readonly location: string | undefined;
  /** What the identifiers in it are relative to. */
  readonly base: string | undefined;
}

/** An SGML declaration from outside a DTD's text. */
export interface GivenDeclaration extends ResolvedEntity {
  /** Whether it is meant for just this DTD, and is not a catalog's default. */
  readonly isOwn: boolean;
}

/** What our own resolvers can do beyond a caller's: catalogs also go by names, and supply SGML declarations. */
export interface Finder {
  find(request: Request): Found | undefined;
  declaration(publicId: string | undefined): GivenDeclaration | undefined;
}

const finders = new WeakMap<Resolver, Finder>();

export function finderOf(resolve: Resolver | undefined): Finder | undefined {
  return resolve && finders.get(resolve);
}

export function resolverFor(finder: Finder): Resolver {
  const resolve: Resolver = (publicId, systemId, base) => {
    const found = finder.find({ publicId, systemId, base });
    return found && { text: found.text, location: found.base ?? "" };
  };
  finders.set(resolve, finder);
  return resolve;
}

/** Begins the base of a file that a document was allowed to read. No such base names a file, or earns any trust. */
export const DOCUMENT_BASE = "document:";

/** Whether a document wrote the identifiers that have this base, itself or in a file of its own. */
export function isDocuments(base: string | undefined): boolean {
  return base === undefined || base.startsWith(DOCUMENT_BASE);
}
