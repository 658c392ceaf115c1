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
