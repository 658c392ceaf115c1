import type { Command } from "commander";

/**
 * Commander keeps only the last value of a flag that is given twice. This refuses the command line instead. A flag
 * whose help says that it may be repeated takes many values, but only one for each name: not `id=a` and `id=b`.
 */
export function refuseDroppedValues(command: Command): void {
  for (const option of command.options) {
    const isList = option.description.includes("may be repeated");
    if (!option.required || (isList && !option.flags.includes("="))) continue;
    const earlier = new Map<string, string>();
    command.on(`option:${option.name()}`, (value: string) => {
      const subject = isList ? `${option.long} ${value.split("=")[0]}` : `${option.long}`;
      const first = earlier.get(subject) ?? value;
      if (first !== value)
        command.error(`error: ${subject} takes one value, but is given "${first}" and "${value}"`);
      earlier.set(subject, value);
    });
  }
}
