import assert from "node:assert/strict";
import { assertAlive, createGc, GcObject, owning, UseAfterFreeError } from "@pygc/gc-api";

class Task extends owning(GcObject, { next: null as Task | null }) {
  title = "untitled"; // an ordinary field

  rename(title: string) {
    assertAlive(this);
    this.title = title;
  }
}
class Subtask extends owning(Task, { parent: null as Task | null }) {}

const gc = createGc("3.12");
const task = new Task(gc.heap);
{
  using step = new Subtask(gc.heap);
  task.next = step;
  step.parent = task;
}
task.decref();
assert.equal(gc.collect(), 2);
assert.throws(() => task.rename("late"), UseAfterFreeError);
