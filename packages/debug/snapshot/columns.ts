interface ColumnType<Column> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

type Columns<Shapes> = {
  [Name in keyof Shapes]: Shapes[Name] extends readonly [{ prototype: infer Column }, number]
    ? Column
    : never;
};

/**
 * Makes typed arrays of zeros in one block of memory, which lives as long as any of them does. glibc
 * maps a block of over 32 MB by itself, so pages that are never written cost nothing, and all go back
 * to the system with the block. Separate arrays would fragment its heap, snapshot after snapshot.
 */
export function columns<const Shapes extends Record<string, readonly [ColumnType<object>, number]>>(
  shapes: Shapes,
): Columns<Shapes> {
  let bytes = 0;
  const placed = Object.entries(shapes).map(([name, [type, length]]) => {
    const offset = bytes;
    bytes += Math.ceil(length * type.BYTES_PER_ELEMENT / 8) * 8;
    return { name, type, offset, length };
  });
  const block = new ArrayBuffer(bytes);
  return Object.fromEntries(
    placed.map(({ name, type, offset, length }) => [name, new type(block, offset, length)]),
  ) as Columns<Shapes>;
}
