/** Starts the page: its buttons and keys, its theme, and the program that it opens with. */
import { byId } from "./dom.js";
import { GALLERY } from "./gallery.js";
import { explainTerms } from "./glossary.js";
import { decodeLink, type Link } from "./link.js";
import { Playground, VIEWS } from "./playground.js";
import { programFrom } from "./program.js";

const TOAST_MILLISECONDS = 5000;
const THEME_KEY = "cexplore-theme";

const playground = new Playground();
let toastTimer = 0;

function toast(message: string): void {
  byId("toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MILLISECONDS);
}

async function share(): Promise<void> {
  const address = await playground.updateLink().catch(() => null);
  if (address === null) return toast("This program is too large for a link.");
  try {
    await navigator.clipboard.writeText(address);
    toast("Link copied. It holds the program and the outcome that you chose.");
  } catch {
    toast("Copy the address from the address bar: it holds the program and the outcome that you chose.");
  }
}

/** With `toggles`, changes to the other theme. Storage may be forbidden, and the choice then lasts for this visit. */
function applyTheme(toggles: boolean): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  if (toggles) dataset.theme = isDark ? "light" : "dark";
  try {
    if (toggles) localStorage.setItem(THEME_KEY, dataset.theme as string);
    else dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
  } catch {}
}

function onKey(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey } = event;
  const target = event.target as Element;
  if (key === "Enter" && (ctrlKey || metaKey)) void playground.explore();
  else if (key === "Escape") playground.stop();
  else if (ctrlKey || metaKey || altKey || target.closest(".cm-editor, input, select, textarea")) return;
  else if (target.closest("[role=tab]") && (key === "ArrowLeft" || key === "ArrowRight")) {
    playground.showView(playground.view === "step" ? "graph" : "step");
    byId(`${playground.view}-tab`).focus();
  } else if (playground.view !== "step" || !playground.stepper.press(event)) return;
  if (key !== "Escape") event.preventDefault();
}

/** That of the fragment, or else the files that `cexplore ui` was given, or else the first example. */
async function opening(): Promise<Link> {
  if (location.hash.length > 1) {
    const link = await decodeLink(location.hash.slice(1));
    if (link) return link;
    toast("That link is damaged or incomplete, so an example is shown instead.");
  } else if (location.search === "?given") {
    const given = await fetch("given.json")
      .then((response) => response.json())
      .catch(() => null);
    if (given) return { program: programFrom({ ...Object.values(GALLERY)[0][0], ...given }) };
    toast("The program could not be fetched, so an example is shown instead.");
  }
  return { program: programFrom(Object.values(GALLERY)[0][0]) };
}

const open = async (): Promise<void> => playground.load(await opening());

byId("explore").addEventListener("click", () => playground.explore());
byId("stop").addEventListener("click", () => playground.stop());
byId("share").addEventListener("click", share);
byId("theme").addEventListener("click", () => applyTheme(true));
for (const view of VIEWS) byId(`${view}-tab`).addEventListener("click", () => playground.showView(view));
addEventListener("keydown", onKey);
addEventListener("hashchange", open);
explainTerms();
applyTheme(false);
void open();
