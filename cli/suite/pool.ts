/** The workers of `cexplore check`. One that hangs or dies costs its own test, and another takes its place. */
import { join } from "node:path";
import workerpool from "workerpool";
import { DEFAULT_BUDGETS, interruptedResult, resultOfNoSearch, type TestResult } from "../../interpreter/index.js";
import { type Beginning, LAUNCHER, type Task } from "./worker.js";

/** A worker that has not noticed its limit or an interruption after this long cannot: it is translating, or in one long call. */
const SECONDS_TO_NOTICE = 0.6;
/** One that has noticed stops itself, and reports what it has found. It is killed only if it overstays by this much. */
const GRACE_SECONDS = 2;
const GRACE_SHARE = 0.1;
/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1;

const OUT_OF_MEMORY = /out of memory|OUT_OF_MEMORY|allocation failed|invalid (table size|size error)/i;

function signalWorker(pid: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(pid, signal);
  } catch {
    // It has ended by itself.
  }
}

function resultOfDeath(name: string, error: string, stderr: string): TestResult {
  if (OUT_OF_MEMORY.test(error + stderr))
    return resultOfNoSearch(name, "incomplete", "the worker ran out of memory; raise --max-memory");
  const [, status, signal] = /exitCode: `(\w+)`\s+signalCode: `(\w+)`/.exec(error) ?? [];
  if (signal === "SIGKILL")
    return resultOfNoSearch(name, "incomplete", "the worker was killed, perhaps for want of memory; lower --jobs");
  const how = signal === "null" ? `status ${status}` : signal;
  return resultOfNoSearch(name, "fault", signal === undefined ? error : `the worker ended with ${how}`);
}

export class Workers {
  private readonly pool: workerpool.Pool;

  /** At most `jobs` tests may be given at a time. `timeout` holds for a test until its worker knows the test's own. */
  constructor(
    jobs: number,
    private readonly timeout: number = DEFAULT_BUDGETS.timeout,
    private readonly signal: AbortSignal,
  ) {
    const options = { maxWorkers: jobs, workerType: "process", emitStdStreams: true } as const;
    this.pool = workerpool.pool(join(__dirname, LAUNCHER), options);
  }

  async examine(task: Task, mayRetry: boolean = true): Promise<TestResult> {
    let pid: number | undefined;
    let stderr = "";
    let { timeout } = this;
    let isOverdue = false;
    let timer: NodeJS.Timeout | undefined;
    const killAfter = (seconds: number): void => {
      clearTimeout(timer);
      const kill = (): void => {
        isOverdue = true;
        signalWorker(pid, "SIGKILL");
      };
      timer = setTimeout(kill, Math.min(seconds * 1000, MAX_DELAY));
    };
    const interrupt = (): void => {
      signalWorker(pid, "SIGINT");
      killAfter(SECONDS_TO_NOTICE);
    };
    const on = (event: Beginning | { stdout?: string; stderr?: string }): void => {
      if (!("pid" in event)) {
        stderr = (stderr + (event.stderr ?? "")).slice(0, 1 << 14);
        return;
      }
      pid = event.pid;
      timeout = event.timeout ?? timeout;
      if (event.isStopping) killAfter((this.signal.aborted ? 0 : timeout * GRACE_SHARE) + GRACE_SECONDS);
      else if (this.signal.aborted) interrupt();
      else killAfter(timeout + Math.max(SECONDS_TO_NOTICE, (timeout * GRACE_SHARE) / 2));
    };
    this.signal.addEventListener("abort", interrupt);
    try {
      return await this.pool.exec("examine", [task], { on });
    } catch (error) {
      if (this.signal.aborted) return interruptedResult(task.name);
      if (isOverdue)
        return resultOfNoSearch(task.name, "incomplete", `the time limit of ${timeout} s ran out; raise --timeout`);
      // A worker that died before it began says nothing of this test.
      if (pid === undefined && mayRetry) return this.examine(task, false);
      return resultOfDeath(task.name, (error as Error).message, stderr);
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener("abort", interrupt);
    }
  }

  /** Does not wait: a worker that died while it was idle would never answer. */
  close(): void {
    this.pool.terminate().catch(() => {});
  }
}
