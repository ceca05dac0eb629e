// A part is one line of JSON, then each output's column as little-endian doubles, then the SHA-256
// of both. It holds the model too, so merging needs nothing else.
import { createHash } from "node:crypto";
import { version } from "../../../package.json";
import { LIMITS } from "../../diagnostics/limits";
import type { Kernel } from "../../engine/run-kernel";
import type { RunOptions } from "../../model/edits/run-options";
import { peekBytes, writeWhole } from "../files";
import { Reported } from "../reported";

const FORMAT = 1;
const OPENING = '{"qalyx_part":';
const DIGEST_BYTES = 32;

/** All that decides a run's numbers. Parts merge only if they agree on it. */
export interface Run {
  readonly version: string;
  readonly text: string;
  readonly options: RunOptions;
  readonly shards: number;
}

export interface Part {
  readonly run: Run;
  /** The model's file as it was named, for messages. */
  readonly file: string;
  /** From 1. */
  readonly shard: number;
  /** It holds the base case, whose last digits may differ between versions of Node. */
  readonly kernel: string;
  /** Of the kernel's code alone, which tells another build from another Node. Not every part says. */
  readonly code?: string;
  /** The version of Node that made it. Not every part says. */
  readonly node?: string;
  readonly columns: readonly Float64Array[];
}

export function runOf(text: string, options: RunOptions, shards: number): Run {
  const own = Object.entries(options).filter(([key]) => RUN_OPTIONS.includes(key));
  return {
    version,
    text,
    options: Object.fromEntries(own.sort(([a], [b]) => (a < b ? -1 : 1))),
    shards,
  };
}

const RUN_OPTIONS: readonly string[] = [
  "scenario",
  "subgroup",
  "set",
  "wtp",
  "draws",
  "seed",
  "patients",
];

/** How two runs differ, in words, if they do. */
export function differenceOf(a: Run, b: Run): string | undefined {
  if (a.version !== b.version) return `version ${a.version} of Qalyx, not ${b.version}`;
  if (a.text !== b.text) return "another model, or another edit of it";
  if (a.shards !== b.shards) return `${a.shards} shards, not ${b.shards}`;
  const [own, other] = [a, b].map(({ options }) => JSON.stringify(options));
  return own === other ? undefined : `the options ${own}, not ${other}`;
}

/** The draws of a shard, counted from 0; `to` is exclusive. */
export function rangeOf(
  shard: number,
  shards: number,
  draws: number,
): { from: number; to: number } {
  return {
    from: Math.floor(((shard - 1) * draws) / shards),
    to: Math.floor((shard * draws) / shards),
  };
}

/** Take it before the kernel runs, which changes its memory. */
export function fingerprintOf({ sources, outputs, settings, drawn, memory }: Kernel): string {
  return createHash("sha256")
    .update(JSON.stringify([sources, outputs, settings, drawn]))
    .update(memory)
    .digest("hex");
}

export function codePrintOf(kernel: Kernel): string {
  const drawn = kernel.drawn.map((one) => ({ ...one, parameters: [] }));
  return fingerprintOf({ ...kernel, drawn, memory: new Float64Array(0) });
}

export function writePart(path: string, { columns, ...header }: Part): Promise<void> {
  const line = `${JSON.stringify({ qalyx_part: FORMAT, ...header, outputs: columns.length })}\n`;
  const pieces = [
    Buffer.from(line),
    ...columns.map(
      ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
    ),
  ];
  const digest = pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest();
  return writeWhole(path, [...pieces, digest]);
}

export async function readPart(path: string): Promise<Part> {
  const bytes = Buffer.from(await peekBytes(path, 8 * LIMITS.storedNumbers + 6 * LIMITS.fileBytes));
  const refuse = (reason: string): Reported => new Reported([`${path}: ${reason}`]);
  if (!OPENING.startsWith(bytes.subarray(0, OPENING.length).toString())) {
    throw refuse("This is not a part of a run. Name the files that qalyx run --shard wrote.");
  }
  const body = bytes.subarray(0, -DIGEST_BYTES);
  if (!createHash("sha256").update(body).digest().equals(bytes.subarray(-DIGEST_BYTES))) {
    throw refuse("This part is cut off or damaged. Run its shard again.");
  }
  const start = body.indexOf("\n") + 1;
  const {
    qalyx_part: format,
    outputs,
    ...header
  } = JSON.parse(body.subarray(0, start).toString()) as Omit<Part, "columns"> & {
    qalyx_part: number;
    outputs: number;
  };
  if (format !== FORMAT)
    throw refuse("This part was written by a newer Qalyx. Merge it with that one.");
  const numbers = new Float64Array(new Uint8Array(body.subarray(start)).buffer);
  const rows = numbers.length / outputs;
  return {
    ...header,
    columns: Array.from({ length: outputs }, (_, index) =>
      numbers.subarray(index * rows, (index + 1) * rows),
    ),
  };
}

/** Whether a path already holds this shard of this run, whole and as this Node would make it. */
export async function isDone(
  path: string,
  run: Run,
  shard: number,
  kernel: string,
): Promise<boolean> {
  const part = await readPart(path).catch(() => undefined);
  return (
    part?.shard === shard && part.kernel === kernel && differenceOf(part.run, run) === undefined
  );
}
