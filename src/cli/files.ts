import { createReadStream, existsSync, rmSync } from "node:fs";
import { lstat, open, realpath, rename, stat, writeFile } from "node:fs/promises";
import { LIMITS } from "../diagnostics/limits";
import { Reported } from "./reported";

const CAUSES = new Map([
  ["ENOENT", "There is no such file or folder. Check the path."],
  ["ENOTDIR", "There is no such folder. Check the path."],
  ["EISDIR", "This is a folder. Name a file in it."],
  ["EEXIST", "It exists already, and is left as it is. Move it, or choose another folder."],
  ["EACCES", "Permission is denied. Check who may use it."],
  ["EPERM", "Permission is denied. Close any program that has it open."],
  ["ENOSPC", "The disk is full. Free some space and try again."],
  ["EDQUOT", "Your share of the disk is full. Free some space and try again."],
  ["EFBIG", "The disk does not take a file this large. Choose another place."],
  ["EROFS", "The disk is read-only. Choose another place."],
]);

export function fileFault(file: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new Reported([`${file}: ${CAUSES.get(code) ?? message}`]);
}

/** Stops at `mostBytes`, so that a huge file or an endless device is refused quickly. */
export async function readBytes(
  file: string,
  mostBytes: number = LIMITS.fileBytes,
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(file, { end: mostBytes, highWaterMark: 1 << 20 }))
      chunks.push(chunk as Buffer);
  } catch (error) {
    throw fileFault(file, error);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length <= mostBytes) return bytes;
  throw new Reported([
    `${file}: The file is larger than the limit of ${mostBytes / 1e6} MB. Check that it is the right one.`,
  ]);
}

type Content =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Ctrl-C, a scheduler's time limit, and a closed terminal. */
const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes beside the file and then renames, so that no interruption leaves half of it. */
export async function writeWhole(file: string, content: Content): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) {
    return writeFile(file, content).catch((error: unknown) =>
      Promise.reject(fileFault(file, error)),
    );
  }
  const target = existing ? await realpath(file) : file;
  const draft = `${target}.${process.pid}.tmp`;
  const discard = (): void => void (existsSync(draft) && rmSync(draft));
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTIONS) process.once(signal, interrupt);
  try {
    const handle = await open(draft, "w", existing?.mode);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    discard();
    throw fileFault(file, error);
  } finally {
    for (const signal of INTERRUPTIONS) process.off(signal, interrupt);
  }
}

/** The same for a file that must not replace one. */
export async function writeNew(file: string, content: Content): Promise<void> {
  if (await lstat(file).catch(() => undefined)) throw fileFault(file, { code: "EEXIST" });
  return writeWhole(file, content);
}
