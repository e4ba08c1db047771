import type { Gc } from "@pygc/gc-api";

export interface Workload {
  readonly title: string;
  /**
   * Works on about `size` objects, with automatic collection off. Returns the seconds that count.
   */
  run(gc: Gc<"3.12">, size: number): number;
}

export type Workloads = Readonly<Record<string, Workload>>;

export function timed(action: () => void): number {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}
