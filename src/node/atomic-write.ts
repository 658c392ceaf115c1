import { randomUUID } from "node:crypto";
import { constants } from "node:fs";
import { access, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/**
 * Replaces a file in one step: a reader sees the old bytes or the new, and a failure leaves the old. The
 * file keeps its mode and, where that is allowed, its owner. A symbolic link is followed, not replaced.
 */
export async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
  if (old !== null && !old.isFile()) return writeFile(path, bytes);
  const target = old === null ? path : await realpath(path);
  // Renaming would get round a read-only file, so ask first. A missing folder is named here too.
  await access(old === null ? dirname(target) : target, constants.W_OK);
  const draft = join(dirname(target), `.tagwright-${randomUUID()}.tmp`);
  const file = await open(draft, "wx", old === null ? 0o666 : 0o600);
  try {
    try {
      await file.writeFile(bytes);
      if (old !== null) {
        await file.chown(old.uid, old.gid).catch(() => {});
        await file.chmod(old.mode & 0o7777);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

function unlessMissing(error: { code?: string }): null {
  if (error.code === "ENOENT") return null;
  throw error;
}
