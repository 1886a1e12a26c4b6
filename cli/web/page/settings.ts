/** The controls that hold a program's settings, and the gallery. */
import { byId, element, fill, withAttributes } from "./dom.js";
import { GALLERY } from "./gallery.js";
import { MODELS, type Program, type ProgramFile, programFrom, STANDARDS, TARGETS } from "./program.js";

const CHOICES = { standard: STANDARDS, target: TARGETS, model: MODELS } as const;

const option = (value: string, label = value): HTMLElement => withAttributes(element("option", label), { value });

export class Settings {
  private readonly gallery = byId<HTMLSelectElement>("gallery");
  private readonly stdin = byId<HTMLTextAreaElement>("stdin");
  private readonly arguments = byId<HTMLInputElement>("arguments");
  private readonly mallocMayFail = byId<HTMLInputElement>("malloc-may-fail");
  private readonly keepGoing = byId<HTMLInputElement>("keep-going");
  private readonly allow = byId<HTMLInputElement>("allow");

  constructor(onChange: () => void, onExample: (program: Program) => void) {
    for (const [id, names] of Object.entries(CHOICES)) fill(byId(id), ...names.map((name) => option(name)));
    for (const id of [...Object.keys(CHOICES), "stdin", "arguments", "malloc-may-fail", "keep-going", "allow"])
      byId(id).addEventListener("change", onChange);
    const groups = Object.entries(GALLERY).map(([label, examples]) =>
      withAttributes(element("optgroup", ...examples.map(({ title }) => option(title))), { label }),
    );
    fill(this.gallery, withAttributes(option("", "Your own program"), { hidden: true }), ...groups);
    this.gallery.addEventListener("change", () => {
      const example = Object.values(GALLERY)
        .flat()
        .find(({ title }) => title === this.gallery.value);
      if (example) onExample(programFrom(example));
    });
  }

  programWith([{ name, content: source }, ...files]: readonly ProgramFile[]): Program {
    const chosen = Object.keys(CHOICES).map((id) => [id, byId<HTMLSelectElement>(id).value]);
    return programFrom({
      ...Object.fromEntries(chosen),
      name,
      source,
      files,
      arguments: this.arguments.value,
      stdin: this.stdin.value,
      mallocMayFail: this.mallocMayFail.checked,
      keepGoing: this.keepGoing.checked,
      allow: this.allow.value.split(/[\s,]+/),
    });
  }

  show(program: Program): void {
    for (const id of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) byId<HTMLSelectElement>(id).value = program[id];
    this.stdin.value = program.stdin;
    this.arguments.value = program.arguments;
    byId("stdin-box").hidden = program.stdin === "";
    this.mallocMayFail.checked = program.mallocMayFail;
    this.keepGoing.checked = program.keepGoing;
    this.allow.value = program.allow.join(", ");
    this.nameExample(program.source);
  }

  /** The box stays until another program is loaded, so that it does not come and go with each edit. */
  offerInput(): void {
    byId("stdin-box").hidden = false;
  }

  nameExample(source: string): void {
    this.gallery.value =
      Object.values(GALLERY)
        .flat()
        .find((example) => example.source === source)?.title ?? "";
  }
}
