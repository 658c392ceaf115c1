/** JavaScript for a value, in ASCII, which engines scan fastest. Single quotes spare JSON text its escapes. */
export function literal(value: unknown): string {
  if (typeof value === "string") {
    const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `'${value.replace(/['\\]/g, "\\$&").replace(/[^ -~]/g, escapeUnit)}'`;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    return JSON.stringify(value) ?? "undefined";
  return `{\n${Object.entries(value)
    .map(([key, item]) => `${literal(key)}: ${literal(item)},\n`)
    .join("")}}`;
}
