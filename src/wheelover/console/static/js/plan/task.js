// The task on the plan page, for other pages to set: {ship (her file's text), task, inputs, name}.

let waiting = null;

/** Go to the plan page with this task in it. */
export function openTask(task) {
  waiting = task;
  location.hash = "#plan";
}

export function takeWaitingTask() {
  const task = waiting;
  waiting = null;
  return task;
}
