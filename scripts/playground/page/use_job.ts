// Asks a worker, and asks again whenever the question changes.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Answer, Input, Jobs } from "../engine/jobs.ts";

/** The build defines it. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export interface Progress<Job extends keyof Jobs> extends Answer<Job> {
  /** The answer, if there is one, is to an earlier question. */
  readonly isBusy: boolean;
}

export function useJob<Job extends keyof Jobs>(job: Job, input: Input<Job>): Progress<Job> {
  const question = JSON.stringify(input);
  const [last, setLast] = useState<Answer<Job> & { question?: string }>({});
  const worker = useRef<Worker | undefined>(undefined);
  const dismiss = () => {
    worker.current?.terminate();
    worker.current = undefined;
  };
  useEffect(() => dismiss, []);
  useEffect(() => {
    let isAnswered = false;
    const asked = worker.current ??= new Worker(WORKER_URL);
    asked.onmessage = ({ data }) => {
      isAnswered = true;
      setLast({ ...data, question });
    };
    asked.onerror = ({ message }) => setLast({ error: message ?? "the worker failed", question });
    asked.postMessage({ job, input });
    return () => void (isAnswered || dismiss());
  }, [question]);
  return { ...last, isBusy: last.question !== question };
}
