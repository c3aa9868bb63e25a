// The tasks that a thread of the pool can be given.
import type { BootstrapPlan } from "../../inference/bootstrap/bootstrap.js";
import { replicator } from "../../inference/bootstrap/replicates.js";
import { type ProfileScan, profilerOf } from "../../inference/profile/profile.js";
import { type Case, type Job, type Reply, runJob } from "./job.js";
import { unpack } from "./packing.js";
import { optimumOf, type Subject } from "./subject.js";

export { serveJob } from "../queue/serve-job.js";

export function fitChunk({ spec, cases }: Job): Reply {
  return runJob(spec, unpack(cases) as Case[]);
}

export function replicates(task: {
  subject: Subject;
  plan: BootstrapPlan;
  from: number;
  to: number;
}): (Float64Array | undefined)[] {
  const replicate = replicator(optimumOf(task.subject), task.plan);
  return Array.from({ length: task.to - task.from }, (_, k) => replicate(task.from + k));
}

export function scan({ subject, name, values }: { subject: Subject; name: string; values: number[] }): ProfileScan {
  return profilerOf(optimumOf(subject), name, { values }).scan(values);
}
