import { UsageError } from "../../errors.js";
import { isSkipped, sourceOf } from "../content.js";
import { HTML } from "../dialect.js";
import { Markup, needsRaw, Raw } from "../markup.js";
import { join, keepLeadingNewline, type Source } from "../source.js";
import { landingsIn } from "./landings.js";
import type { AttributePlace, Place } from "./places.js";
import { attributeSlot, type Slot, sealText, textSlot, type Values } from "./slots.js";

/** Takes the place of each value while the template is read. It is a letter, so `<` before it opens a tag. */
const STAND_IN = "z";

interface Step {
  /** The fixed source since the last slot. */
  readonly before: string;
  readonly slot: Slot;
  readonly dropsNewline: boolean;
}

/** A place with values in it, and the offset of each. `first` is the index of the first value. */
interface Filled {
  readonly place: Place;
  readonly first: number;
  readonly offsets: number[];
}

/** A template, read once: where each of its values lands, and how it is written there. */
export class Plan {
  /** The values that land where only `raw()` may, by index, with what that place is. */
  readonly closed = new Map<number, string>();
  private readonly steps: Step[] = [];
  private readonly source: string;
  /** The fixed source after the last slot. */
  private readonly ending: string;
  /** The place of each value, if markup in one could change that of another. */
  private readonly unsettled: readonly Place[];
  private copied = 0;

  /** `labels` name the values in errors. */
  constructor(
    private readonly strings: readonly string[],
    private readonly labels: readonly string[],
  ) {
    this.source = strings.join(STAND_IN);
    // One more stand-in shows where the text that follows this template would land.
    const offsets = offsetsAfter(strings);
    const { places, dependsOnMarkup } = landingsIn(this.source + STAND_IN, offsets);
    this.unsettled = dependsOnMarkup ? places.slice(0, -1) : [];
    for (const filled of fill(places, offsets.slice(0, -1))) this.addStep(filled);
    if (this.closed.size === 0) checkFinished(places[places.length - 1]);
    this.ending = sealText(this.source.slice(this.copied));
  }

  render(values: readonly unknown[]): Markup {
    const read: Values = (index, write) => {
      try {
        return write(values[index]);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        throw new UsageError(error.code, `${this.labels[index]}: ${error.message}`, { cause: error });
      }
    };
    if (this.closed.size > 0) return this.renderSpliced(values, read);
    const markup = this.unsettled.findIndex((place, index) => mayBeMarkup(place, values[index]));
    if (markup >= 0) return this.renderAround(markup, values, read);
    const sources = this.steps.map(({ slot }) => slot(read));
    // From the end, because whether `pre` needs a spare line break depends on all that follows its tag.
    let source: Source = this.ending;
    for (let index = sources.length - 1; index >= 0; index--) {
      const { before, dropsNewline } = this.steps[index];
      source = join(sources[index], source);
      source = join(before, dropsNewline ? keepLeadingNewline(source) : source);
    }
    return new Markup(source);
  }

  /** Raw source in a tag or a script can change where the other values land, so the whole is read again. */
  private renderSpliced(values: readonly unknown[], read: Values): Markup {
    const strings = [this.strings[0]];
    for (const [index, after] of this.strings.slice(1).entries()) {
      const place = this.closed.get(index);
      if (place === undefined) strings.push(after);
      else strings[strings.length - 1] += read(index, (value) => trustedSource(value, place)) + after;
    }
    const isOpen = (_: unknown, index: number): boolean => !this.closed.has(index);
    return new Plan(strings, this.labels.filter(isOpen)).render(values.filter(isOpen));
  }

  /** Makes one value a part of the fixed text, and reads the whole again. */
  private renderAround(index: number, values: readonly unknown[], read: Values): Markup {
    const { strings, labels } = this;
    const place = this.unsettled[index];
    const isFirst = place.start === offsetsAfter(strings)[index];
    const content = read(index, (value) => String(new Markup(sourceOf(value, HTML))));
    const rest = sealText(content) + strings[index + 1];
    const kept = place.type === "text" && place.dropsNewline && isFirst ? keepLeadingNewline(rest) : rest;
    const joined = strings.toSpliced(index, 2, sealText(strings[index]) + new Markup(kept));
    return new Plan(joined, labels.toSpliced(index, 1)).render(values.toSpliced(index, 1));
  }

  private addStep({ place, first, offsets }: Filled): void {
    if (place.type === "closed") {
      for (const index of offsets.keys()) this.closed.set(first + index, place.description);
    } else if (place.type === "attribute") this.addAttribute(place, first, offsets);
    else {
      const parts = this.partsOf(place.start, place.end, offsets);
      const isLast = place.end > this.source.length;
      if (isLast) parts[parts.length - 1] = sealText(parts[parts.length - 1]);
      const slot = textSlot(parts, first, place.onlyTextOf);
      this.add(place.start, place.end, slot, place.dropsNewline && parts[0] === "");
    }
  }

  private addAttribute({ span, element }: AttributePlace, first: number, offsets: readonly number[]): void {
    const { source } = this;
    // The author of `<circle r=${r}/>` means the slash to close the tag, not to be part of the value.
    const slash = span.quote === "" && source.startsWith("/>", offsets[offsets.length - 1] + 1) ? 1 : 0;
    const end = span.end - slash;
    const parts = this.partsOf(span.valueStart, span.valueEnd - slash, offsets);
    const write = attributeSlot(parts, first, source.slice(span.start, span.nameEnd), element);
    // Without its closing quote, an attribute that is bare or left out could run into what follows.
    const needsQuote = !/[\s>]/.test(source[end]);
    const slot: Slot = (values) => {
      const written = write(values);
      return needsQuote && !written.endsWith('"') ? `${written} ` : written;
    };
    this.add(source[span.start - 1] === " " ? span.start - 1 : span.start, end, slot, false);
  }

  private add(start: number, end: number, slot: Slot, dropsNewline: boolean): void {
    this.steps.push({ before: this.source.slice(this.copied, start), slot, dropsNewline });
    this.copied = end;
  }

  private partsOf(start: number, end: number, offsets: readonly number[]): string[] {
    return [...offsets, end].map((to, index) =>
      this.source.slice(index === 0 ? start : offsets[index - 1] + 1, to),
    );
  }
}

/** Where the stand-in after each string is. */
function offsetsAfter(strings: readonly string[]): number[] {
  let offset = -STAND_IN.length;
  return strings.map((text) => {
    offset += STAND_IN.length + text.length;
    return offset;
  });
}

function mayBeMarkup(place: Place, value: unknown): boolean {
  return place.type === "text" && place.onlyTextOf === null && typeof value === "object" && value !== null;
}

function fill(places: readonly Place[], offsets: readonly number[]): Filled[] {
  const filled: Filled[] = [];
  for (const [index, offset] of offsets.entries()) {
    const last = filled.at(-1);
    if (last?.place === places[index]) last.offsets.push(offset);
    else filled.push({ place: places[index], first: index, offsets: [offset] });
  }
  return filled;
}

function checkFinished(last: Place): void {
  if (last.type === "text" && last.onlyTextOf === null) return;
  const inside =
    last.type === "closed" ? last.description : last.type === "text" ? `<${last.onlyTextOf}>` : "a tag";
  throw new UsageError(
    "unfinished-template",
    `the template ends inside ${inside}, which would swallow what follows`,
  );
}

function trustedSource(value: unknown, place: string): string {
  if (value instanceof Raw) return String(value);
  if (isSkipped(value)) return "";
  throw needsRaw(place);
}
