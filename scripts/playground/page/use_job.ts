// This hook runs a job in a worker, and runs it again whenever its input changes.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Answer, Input, Jobs } from "../engine/jobs.ts";

/** The build defines this as the worker's bundled code. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export interface Progress<Job extends keyof Jobs> extends Answer<Job> {
  /** While the job is running, any result or error is that of an earlier input. */
  readonly isBusy: boolean;
}

export function useJob<Job extends keyof Jobs>(job: Job, input: Input<Job>): Progress<Job> {
  const question = JSON.stringify(input);
  const [last, setLast] = useState<Answer<Job> & { question?: string }>({});
  const worker = useRef<Worker | undefined>(undefined);
  const terminate = (): void => {
    worker.current?.terminate();
    worker.current = undefined;
  };
  useEffect(() => terminate, []);
  useEffect(() => {
    let isAnswered = false;
    const asked = worker.current ??= new Worker(WORKER_URL);
    asked.onmessage = ({ data }) => {
      isAnswered = true;
      setLast({ ...data, question });
    };
    asked.onerror = ({ message }) => setLast({ error: message ?? "the worker failed", question });
    asked.postMessage({ job, input });
    return () => void (isAnswered || terminate());
  }, [question]);
  return { ...last, isBusy: last.question !== question };
}
