// The library runs only in this worker, so that no program can freeze the page.

import { type Answer, JOBS, type Jobs, type Question } from "./jobs.ts";

self.onmessage = async ({ data: { job, input } }: MessageEvent<Question<keyof Jobs>>) => {
  let answer: Answer<keyof Jobs>;
  try {
    answer = { result: await JOBS[job](input as never) };
  } catch (error) {
    answer = { error: String(error) };
  }
  self.postMessage(answer);
};
