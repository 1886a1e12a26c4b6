/** A worker, as the page sees it. */
import type { News, Reply, Request, Service } from "./messages.js";

/** A worker that is translating, or in one long library call, cannot hear that it should stop. */
const PATIENCE_MILLISECONDS = 2000;

/** The request was overtaken by another, and its answer is of no more use. */
export class Superseded extends Error {}

export class Remote {
  private worker: Worker | null = null;
  private pending: { resolve(result: unknown): void; reject(error: Error): void } | null = null;

  constructor(private readonly onNews: (news: News) => void) {}

  get isBusy(): boolean {
    return this.pending !== null;
  }

  /** A request that is still under way is abandoned, and with it all that the worker knew. */
  call<Method extends keyof Service>(
    method: Method,
    ...parameters: Parameters<Service[Method]>
  ): ReturnType<Service[Method]> {
    this.abandon();
    this.worker ??= this.start();
    this.worker.postMessage({ method, parameters } satisfies Request);
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
    }) as ReturnType<Service[Method]>;
  }

  /** Asks for what there is so far. */
  stop(): void {
    const { pending } = this;
    if (!pending) return;
    this.worker?.postMessage("stop" satisfies Request);
    setTimeout(
      () => this.pending === pending && this.fail(new Error("It was stopped before it had anything to show.")),
      PATIENCE_MILLISECONDS,
    );
  }

  abandon(): void {
    if (this.pending) this.fail(new Superseded());
  }

  private fail(error: Error): void {
    this.worker?.terminate();
    this.worker = null;
    this.pending?.reject(error);
    this.pending = null;
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.onerror = ({ message }) => this.fail(new Error(message || "The worker could not be loaded."));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if ("progress" in data || "readsInput" in data) return this.onNews(data);
      const { pending } = this;
      this.pending = null;
      if ("error" in data) pending?.reject(new Error(data.error));
      else pending?.resolve(data.result);
    };
    return worker;
  }
}
