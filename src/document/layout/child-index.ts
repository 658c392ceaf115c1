import type { MarkupElement } from "../elements/element.js";
import { PrefixSums } from "../model/prefix-sums.js";
import { widthOf } from "../model/sizes.js";
import type { MarkupNode } from "../nodes/node.js";

/** An element with more children than this gets an index. */
export const BUCKET_SIZE = 32;

interface Bucket {
  /** Null for the first bucket, which begins with whatever child is first. */
  head: MarkupNode | null;
  width: number;
  index: number;
}

/** A child, and the offsets that the children before it take. */
export type Placed = readonly [child: MarkupNode | null, before: number];

/** Sums the widths of a long list of children in buckets, so that no question walks along all of them. */
export class ChildIndex {
  readonly #buckets: Bucket[] = [{ head: null, width: 0, index: 0 }];
  readonly #heads = new Map<MarkupNode, Bucket>();
  readonly #sums = new PrefixSums(this.#buckets, (bucket) => bucket.width);
  readonly #parent: MarkupElement;

  constructor(parent: MarkupElement) {
    this.#parent = parent;
    this.#recount(this.#buckets[0], BUCKET_SIZE);
  }

  widthBefore(child: MarkupNode): number {
    const bucket = this.#bucketOf(child);
    let width = this.#sums.startOf(bucket.index);
    for (let node = this.#firstIn(bucket); node !== null && node !== child; node = node.next)
      width += widthOf(node);
    return width;
  }

  /** A child at or shortly before an offset. */
  near(offset: number): Placed {
    const index = this.#sums.find(offset);
    return [this.#firstIn(this.#buckets[index]), this.#sums.startOf(index)];
  }

  /** The child is new, or has another width. */
  update(child: MarkupNode): void {
    this.#recount(this.#bucketOf(child), 4 * BUCKET_SIZE);
  }

  /** The child, whose width is already 0, is about to go. */
  forget(child: MarkupNode): void {
    const heads = this.#heads;
    const buckets = this.#buckets;
    const bucket = heads.get(child);
    if (bucket === undefined) return;
    heads.delete(child);
    if (child.next !== null && !heads.has(child.next)) {
      bucket.head = child.next;
      heads.set(child.next, bucket);
    } else {
      buckets.splice(bucket.index, 1);
      this.#renumber(bucket.index);
    }
  }

  #firstIn(bucket: Bucket): MarkupNode | null {
    return bucket.head ?? this.#parent.first;
  }

  #bucketOf(child: MarkupNode): Bucket {
    for (let node: MarkupNode | null = child; node !== null; node = node.previousSibling) {
      const bucket = this.#heads.get(node);
      if (bucket !== undefined) return bucket;
    }
    return this.#buckets[0];
  }

  /** Adds up a bucket again, and cuts it up if it has more than `most` children. */
  #recount(bucket: Bucket, most: number): void {
    const buckets = this.#buckets;
    const end = buckets[bucket.index + 1]?.head ?? null;
    let count = 0;
    bucket.width = 0;
    for (let node = this.#firstIn(bucket); node !== null && node !== end; node = node.next, count++) {
      bucket.width += widthOf(node);
    }
    this.#sums.invalidate(bucket.index);
    if (count <= most) return;
    const later = buckets.splice(bucket.index + 1);
    let current = bucket;
    current.width = count = 0;
    for (let node = this.#firstIn(bucket); node !== null && node !== end; node = node.next) {
      if (count++ === BUCKET_SIZE) {
        current = { head: node, width: 0, index: buckets.length };
        buckets.push(current);
        this.#heads.set(node, current);
        count = 1;
      }
      current.width += widthOf(node);
    }
    for (const other of later) other.index = buckets.push(other) - 1;
  }

  #renumber(from: number): void {
    for (let index = from; index < this.#buckets.length; index++) this.#buckets[index].index = index;
    this.#sums.invalidate(from);
  }
}
