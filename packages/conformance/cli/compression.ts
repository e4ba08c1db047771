import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { InputError, messageOf } from "../input_error.ts";

export const MAX_BYTES = 64 * 2 ** 20;

/** The magic bytes of each format, in hexadecimal. */
const SIGNATURES = {
  gzip: /^1f8b/,
  zip: /^504b0[357]0[468]/,
  zstd: /^(28b52ffd|5.2a4d18)/,
  xz: /^fd377a585a00/,
  bzip2: /^425a683[1-9](314159|177245)/,
  "7z": /^377abcaf271c/,
  lz4: /^04224d18/,
  tar: /^.{514}7573746172(00|202000)/,
};

export function isGzipped(bytes: Uint8Array): boolean {
  return formatOf(bytes) === "gzip";
}

/** Inflates gzipped bytes and returns plain bytes unchanged. Throws for any other format. */
export function decompress(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes.length > MAX_BYTES) throw tooLarge(path);
  const content = isGzipped(bytes) ? inflate(bytes, path) : bytes;
  const format = formatOf(content);
  if (format === undefined) return content;
  throw new InputError(
    `${path} is packed with ${format}${content === bytes ? "" : " and then gzipped"}. ` +
      "Unpack it: only a plain or a gzipped file can be read",
  );
}

function formatOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 512)).toString("hex");
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

function inflate(bytes: Uint8Array, path: string): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(`${path}, once inflated,`);
    throw new InputError(`${path}: the gzipped file is truncated or damaged (${messageOf(error)})`);
  }
}

function tooLarge(subject: string): InputError {
  return new InputError(`${subject} is over the limit of ${MAX_BYTES / 2 ** 20} MB. Split it`);
}
