import { constants, renameSync, type Stats, statSync } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { UsageError } from "../errors.js";

/** The bytes of a file, whole or as they are made. If making them fails, the old file stays. */
type Bytes = Uint8Array | AsyncIterable<Uint8Array>;

/** Whether the file at this path still holds what the new bytes were made from. */
export type IsAsRead = (path: string) => boolean | Promise<boolean>;

export interface Written {
  /** False if the file now has the writer's own user or group, as only root may give a file away. */
  readonly keptOwners: boolean;
}

/**
 * Replaces a file in one step: a reader sees the old bytes or the new, and a failure leaves the old. The file keeps
 * its mode and, where that is allowed, its owner and group. A symbolic link is followed, even to a missing file.
 */
export async function writeAtomically(path: string, bytes: Bytes, isAsRead?: IsAsRead): Promise<Written> {
  const old = await stat(path).catch(unlessMissing);
  if (old !== null && !old.isFile()) {
    // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
    await writeFile(path, bytes);
    return { keptOwners: true };
  }
  if (old !== null && old.nlink > 1) {
    throw new UsageError(
      "hard-linked-file",
      `the file has ${old.nlink} hard links, and replacing it would leave the others with the old content; ` +
        "write the result to a new file, then copy that over it to change them all, or move it there to change one",
    );
  }
  const target = old === null ? await endOfLinks(path) : await realpath(path);
  // Renaming would get round a read-only file, so ask first.
  if (old !== null) await access(path, constants.W_OK);
  await access(dirname(target), constants.W_OK);
  // Loading this costs a program that only reads more than all the rest of this entry point.
  const { randomUUID } = await import("node:crypto");
  const draft = join(dirname(target), `.tagwright-${randomUUID()}.tmp`);
  try {
    const written = await writeDraft(draft, bytes, old);
    const stamp = stampOf(target);
    // Times are too coarse to show every save, so the content is compared. The stamp shows a save during that.
    const isSafe =
      isAsRead === undefined ||
      (stamp === null ? old === null : (await isAsRead(target)) && stampOf(target) === stamp);
    if (!isSafe) {
      throw new UsageError(
        "file-changed",
        "the file has changed since it was read, and writing would lose that change; read it and edit it again",
      );
    }
    // Nothing else in this process may run between the check and this.
    renameSync(draft, target);
    return written;
  } catch (error) {
    await rm(draft, { force: true });
    throw aboutFile(error as NodeJS.ErrnoException, draft, path);
  }
}

function stampOf(path: string): string | null {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats === undefined ? null : `${stats.ino} ${stats.size} ${stats.ctimeNs}`;
}

async function writeDraft(draft: string, bytes: Bytes, old: Stats | null): Promise<Written> {
  const file = await open(draft, "wx", old === null ? 0o666 : 0o600);
  try {
    await writeFile(file, bytes);
    const keptOwners = old === null || (await keepOwners(file, old));
    if (old !== null) await file.chmod(old.mode & 0o7777);
    await file.sync();
    return { keptOwners };
  } finally {
    await file.close();
  }
}

async function keepOwners(file: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  try {
    await file.chown(uid, gid);
    return true;
  } catch {
    // A member of the group may still set that. Some file systems refuse even to set what is so already.
    await file.chown(-1, gid).catch(() => {});
  }
  const now = await file.stat();
  const groupMatters = ((mode >> 3) & 0o7) !== (mode & 0o7);
  if (now.gid === gid || !groupMatters) return now.uid === uid && now.gid === gid;
  throw new UsageError(
    "foreign-group",
    `you are not in the file's group (${gid}), so replacing it would give that group's rights to another`,
  );
}

/** Where a missing file is to be made. `stat` has refused links that go in a circle. */
async function endOfLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(unlessMissing);
  if (link === null) return join(folder, basename(path));
  // Not `join`, which would cancel a `..` against a folder that is itself a link.
  return endOfLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** The caller has never heard of the draft. */
function aboutFile(error: NodeJS.ErrnoException, draft: string, path: string): Error {
  if (error.path !== draft) return error;
  return Object.assign(error, { path, message: error.message.replace(draft, () => path) });
}

function unlessMissing(error: { code?: string }): null {
  if (error.code === "ENOENT") return null;
  throw error;
}
