import { ownedFieldsOf } from "@pygc/core/internal";
import { GcObject } from "@pygc/gc-api";

/**
 * Maps each object that a host holds to the names of the fields that hold it. It sees owned fields,
 * and public fields that hold an object directly or in an array, `Set` or `Map`. It calls no
 * getter.
 */
export function fieldNames(host: GcObject): Map<GcObject, string[]> {
  const names = new Map<GcObject, string[]>();
  const add = (name: string, value: unknown) => {
    if (!(value instanceof GcObject)) return;
    if (!names.has(value)) names.set(value, []);
    names.get(value)!.push(name);
  };
  for (const [name, value] of ownedFieldsOf(host)) add(name, value);
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(host))) {
    if (Array.isArray(value)) value.forEach((item, i) => add(`${name}[${i}]`, item));
    else if (value instanceof Set) value.forEach((item) => add(name, item));
    else if (value instanceof Map) value.forEach((item, key) => (add(name, key), add(name, item)));
    else add(name, value);
  }
  return names;
}
