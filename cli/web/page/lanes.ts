/** Threads as lanes: what each has done, from the top down, with its synchronization drawn between them. */
import type { EventView, Snapshot, ThreadState } from "../../../interpreter/index.js";
import { type Arrow, Arrows } from "./arrows.js";
import { button, element, fill, lineText, placeOf, prose } from "./dom.js";

const MOST_EVENTS = 40;

export class Lanes {
  private readonly arrows: Arrows;

  constructor(
    private readonly container: HTMLElement,
    private readonly onSeek: (serial: number) => void,
  ) {
    this.arrows = new Arrows(container);
  }

  show({ threads, schedule, thread: running, ending }: Snapshot): void {
    const outcome = ending && "outcome" in ending ? ending.outcome : null;
    const first = Math.max(0, schedule.length - MOST_EVENTS);
    const events = schedule.slice(first);
    const numbers = [...new Set([...threads.map(({ number }) => number), ...events.map(({ thread }) => thread)])].sort(
      (a, b) => a - b,
    );
    const place = (node: HTMLElement, thread: number, row: number, endRow = row + 1): HTMLElement => {
      node.style.gridArea = `${row} / ${numbers.indexOf(thread) + 1} / ${endRow}`;
      return node;
    };
    const stateOf = (number: number): (typeof threads)[number] | undefined =>
      threads.find((thread) => thread.number === number);
    const tracks = numbers.map((number) =>
      place(element(`div.track.${number === running && !ending ? "running" : ""}`), number, 1, events.length + 3),
    );
    const heads = numbers.map((number) =>
      place(element("div.lane", `thread ${number} `, element("code", stateOf(number)?.name ?? "")), number, 1),
    );
    const steps = events.map((event, index) => place(this.event(event), event.thread, index + 2));
    const culprits = new Map<number, HTMLElement>();
    const feet = numbers.map((number) => {
      const culprit = outcome?.threads?.find(({ thread }) => thread === number);
      const { state = "joined", frames = [] } = stateOf(number) ?? {};
      const node = culprit
        ? this.culprit(culprit)
        : element(
            "div.state",
            outcome?.kind === "exit" ? "ended" : frames[0] ? `${state} at ${lineText(frames[0].location)}` : state,
          );
      if (culprit) culprits.set(number, node);
      return place(node, number, events.length + 2);
    });
    fill(this.container, ...tracks, ...heads, ...steps, ...feet);

    const arrows = events.flatMap(({ after = -1, readsFrom, thread }, index): Arrow[] => {
      if (steps[after - first]) return [{ from: steps[after - first], to: steps[index], kind: "synchronizes" }];
      const isSource = (event: EventView, at: number): boolean =>
        at < index && event.thread === readsFrom?.thread && event.location.line === readsFrom.location.line;
      const source = events.findLastIndex(isSource);
      return source >= 0 && events[source].thread !== thread
        ? [{ from: steps[source], to: steps[index], kind: "reads-from" }]
        : [];
    });
    const [one, other] = culprits.values();
    if (outcome?.kind === "undefined" && other)
      arrows.push({ from: one, to: other, kind: "race" }, { from: other, to: one, kind: "race" });
    this.arrows.draw(arrows);
  }

  private event({ action, location, serial }: EventView): HTMLElement {
    return button(".event", () => this.onSeek(serial), ...prose(action), " ", placeOf(location));
  }

  private culprit({ message, location }: ThreadState): HTMLElement {
    return element("div.event.culprit", ...prose(message), " ", placeOf(location));
  }
}
