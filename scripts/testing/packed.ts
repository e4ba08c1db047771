import { Buffer } from "node:buffer";

/** What each tool's output starts with. */
export const PACKED: Readonly<Record<string, Uint8Array>> = {
  zip: Buffer.from("504b03041400000000000f1c", "hex"),
  zstd: Buffer.from("28b52ffd04581100007b7d", "hex"),
  xz: Buffer.from("fd377a585a000004e6d6b446", "hex"),
  bzip2: Buffer.from("425a6839314159265359a726", "hex"),
  tar: Buffer.from(`${"a".padEnd(257, "\0")}ustar\x0000`),
};
