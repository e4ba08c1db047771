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
 * Allocates zeroed typed arrays in one shared buffer, which lives as long as any of them.
 *
 * glibc serves an allocation of over 32 MB with its own `mmap`. Pages that are never written then
 * cost nothing, and freeing the buffer returns all of it to the system. Separate arrays would
 * fragment the malloc heap a little more with each snapshot that is read.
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
