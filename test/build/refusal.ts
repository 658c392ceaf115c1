import { UsageError } from "../../src/errors.js";

/** The code of the `UsageError` that `build` throws, or else what it rendered. */
export function refusalOf(build) {
  try {
    return `accepted: ${build()}`;
  } catch (error) {
    if (error instanceof UsageError) return error.code;
    throw error;
  }
}
