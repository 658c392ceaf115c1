import { byName, type EntityList, type EntityStep, type Pools } from "../../src/dtd/compiled.js";
import type { Tables } from "../../src/dtd/tables.js";
import { Pool } from "./pool.js";

interface Entity {
  readonly name: string;
  readonly points: readonly number[];
}

/** Packs the general entities of the bundled DTDs. */
export class EntityPool {
  readonly #pool = new Pool<Entity>();

  get pools(): Pick<Pools, "entityNames" | "entitySteps"> {
    const { entries } = this.#pool;
    const steps = entries.map(({ points: [first, ...further] }, index): EntityStep => {
      const step = first - (entries[index - 1]?.points[0] ?? 0);
      return further.length === 0 ? step : [step, ...further];
    });
    return { entityNames: entries.map(({ name }) => name).join(" "), entitySteps: JSON.stringify(steps) };
  }

  add(tables: Tables): EntityList {
    const entities = [...tables.entities.values()].map(({ name, type, text }): Entity => {
      if (type !== "cdata" || !text)
        throw new Error(`the bundled entity ${name} must be CDATA, and not empty`);
      return { name, points: [...text].map((character) => character.codePointAt(0) ?? 0) };
    });
    const unsorted = entities.findIndex(
      (entity, index) => index > 0 && byName(entities[index - 1], entity) > 0,
    );
    const sorted = unsorted < 0 ? entities.length : unsorted;
    const byPoint = entities.slice(0, sorted).sort((a, b) => a.points[0] - b.points[0]);
    return { runs: this.#pool.addAll([...byPoint, ...entities.slice(sorted)]), sorted };
  }
}
