import { Doubt, type Place, readPlaces } from "./places.js";

export interface Landings {
  /** The place of each value. */
  readonly places: readonly Place[];
  /** Whether markup in one value could change the place of a later one. */
  readonly dependsOnMarkup: boolean;
}

const UNCERTAIN = "markup that a browser may read in more than one way";

/** Finds where each value lands. A place is closed unless it is the same however the doubts turn out. */
export function landingsIn(source: string, offsets: readonly number[]): Landings {
  const first = readPlaces(source, offsets, 0);
  const expected = placesAt(first.places, offsets);
  const places = [...expected];
  let { doubts } = first;
  let dependsOnMarkup = false;
  // A reading can raise new doubts. The loop goes on to the sets that are added meanwhile.
  const assumptions = new Set([0]);
  for (const assumed of assumptions) {
    if (assumed !== 0) {
      const reading = readPlaces(source, offsets, assumed);
      doubts = reading.doubts;
      for (const [index, other] of placesAt(reading.places, offsets).entries()) {
        if (agrees(expected[index], other)) continue;
        if (assumed & Doubt.Breakout) dependsOnMarkup = true;
        else places[index] = { type: "closed", start: other.start, end: other.end, description: UNCERTAIN };
      }
    }
    for (const doubt of Object.values(Doubt)) assumptions.add(assumed | (doubts & doubt));
  }
  return { places, dependsOnMarkup };
}

function placesAt(places: readonly Place[], offsets: readonly number[]): Place[] {
  let at = 0;
  return offsets.map((offset) => {
    while (places[at].end <= offset) at++;
    return places[at];
  });
}

/** Whether a value that is written for the place `expected` does no harm in `other`. */
function agrees(expected: Place, other: Place): boolean {
  if (expected.type === "closed") return true;
  if (other.type === "text") return expected.type === "text" || other.onlyTextOf === "noscript";
  return other.type === expected.type && other.start === expected.start;
}
