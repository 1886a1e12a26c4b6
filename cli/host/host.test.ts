import { expect, test } from "vitest";
import { PLAIN } from "../text/palette.js";
import { interruptsOfProcess } from "./host.js";
import { LiveOutput } from "./live-output.js";
import { SearchMonitor } from "./search-monitor.js";

function fakeHost(isTerminal, written = 0) {
  const host = {
    writes: [],
    transcript: { written },
    isTerminal: () => isTerminal,
    isScreen: () => isTerminal,
    columns: () => 100,
    palette: () => PLAIN,
    write: (descriptor, data) => host.writes.push(`${descriptor}:${Buffer.from(data)}`) > 0,
  };
  return host;
}

const progress = (milliseconds) => ({ states: 1200, steps: 5, outcomes: 1, milliseconds });

test("a terminal shows progress after a second, and it is erased at the end", () => {
  const host = fakeHost(true);
  const monitor = new SearchMonitor(host);
  monitor.progress(progress(200));
  monitor.progress(progress(1500));
  monitor.suspend();
  expect(host.writes).toEqual([
    "2:\r\x1b[Ksearching for 1.5 s: 1 outcome, 1,200 states, 5 steps (Ctrl-C stops)",
    "2:\r\x1b[K",
  ]);
});

test("a terminal, and nothing else, shows each cause of failure once as the search goes on", () => {
  const failure = (line, stdout) => ({
    kind: "abort",
    message: "no",
    location: { file: "a.c", line, column: 1 },
    stdout,
  });
  const shownOn = (host) => {
    const monitor = new SearchMonitor(host);
    for (const line of [1, 1, 2]) {
      monitor.found(failure(line, `${host.writes.length}`));
      monitor.progress(progress(1500));
    }
    return host.writes.filter((text) => text.includes("found"));
  };
  expect(shownOn(fakeHost(true))).toEqual(["2:found abort at a.c:1:1: no\n", "2:found abort at a.c:2:1: no\n"]);
  expect(shownOn(fakeHost(false))).toEqual([]);
});

function writesOf(host) {
  const output = new LiveOutput(host, () => {});
  for (const text of ["ab", "cd", "E", "f"]) output.write(text === "E" ? 2 : 1, Buffer.from(text));
  output.flush();
  return host.writes;
}

test("live output keeps its order, and is batched except on a terminal", () => {
  expect(writesOf(fakeHost(false))).toEqual(["1:abcd", "2:E", "1:f"]);
  expect(writesOf(fakeHost(true))).toEqual(["1:ab", "1:cd", "2:E", "1:f"]);
});

test("a run that starts again does not repeat what has gone out", () => {
  expect(writesOf(fakeHost(false, 3))).toEqual(["1:d", "2:E", "1:f"]);
});

test("SIGTERM stops a search as Ctrl-C does, and a second one is not fatal", () => {
  const before = process.listeners("SIGTERM");
  const added = () => process.listeners("SIGTERM").filter((listener) => !before.includes(listener));
  const hook = interruptsOfProcess();
  const controller = new AbortController();
  hook(() => controller.abort());
  hook(null);
  expect(added()).toEqual([]);
  hook(() => controller.abort());
  added()[0]();
  hook(null);
  expect([controller.signal.aborted, added().length]).toEqual([true, 1]);
  process.off("SIGTERM", added()[0]);
});
