/** The built playground, served by `cexplore ui` and used through headless Chromium. Importing this sets up each test. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

export const dist = fileURLToPath(new URL("../../dist", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "cexplore-ui-"));
const GIVEN = '#include "n.h"\nint main(int argc, char **argv) { return sizeof(long) + N * argc; }\n';

let server, browser, problems;
export let address, context, page;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((directory) => names.map((name) => join(directory, name)));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("install chromium, or set CHROMIUM to its path");
  return found;
}

beforeAll(async () => {
  writeFileSync(join(folder, "given.c"), GIVEN);
  writeFileSync(join(folder, "n.h"), "#define N 10\n");
  server = spawn(
    process.execPath,
    [join(dist, "cexplore.js"), "ui", "given.c", "n.h", "--target", "i386", "--", "a b"],
    { cwd: folder },
  );
  address = new URL(String((await once(server.stdout, "data"))[0]).trim());
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** A link is opened in a page that has seen nothing else. */
export async function newPage() {
  page = await context.newPage();
}

beforeEach(async () => {
  problems = [];
  context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.on("weberror", (error) => problems.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  context.on(
    "request",
    (request) => /^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || problems.push(request.url()),
  );
  await newPage();
  await page.goto(address.origin);
  await shows("#now", "use-after-free");
});

afterEach(async () => {
  await context.close();
  expect(problems).toEqual([]);
});

export const textOf = async (selector) => (await page.locator(selector).allTextContents()).join("");
export const shows = (selector, text) => expect.poll(() => textOf(selector)).toContain(text);
export const has = (selector, count) => expect.poll(() => page.locator(selector).count()).toBe(count);

export async function explore(source) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(source);
  await page.keyboard.press("ControlOrMeta+Enter");
}

/** Presses a key, and waits for the stepper to move. */
export async function step(key) {
  const before = await textOf("#position");
  await page.keyboard.press(key);
  await expect.poll(() => textOf("#position")).not.toBe(before);
}
