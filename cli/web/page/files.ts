/** The tabs of a program's files, and the form that adds one. */
import { button, byId, element, fill, withAttributes } from "./dom.js";
import { isFileName } from "./program.js";

export interface FileActions {
  open(name: string): void;
  add(name: string): void;
  remove(name: string): void;
}

export class FileTabs {
  private names: readonly string[] = [];

  constructor(private readonly actions: FileActions) {
    const [field, adder] = [byId<HTMLInputElement>("file-name"), byId("add-file")];
    const showField = (isShown: boolean): void => {
      field.hidden = !isShown;
      adder.hidden = isShown;
      field.value = "";
      if (isShown) field.focus();
    };
    adder.addEventListener("click", () => showField(true));
    field.addEventListener("input", () => field.setCustomValidity(""));
    field.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") showField(false);
      if (key === "Enter") field.blur();
    });
    // On a phone, leaving the field is the way to end it.
    field.addEventListener("blur", () => {
      const name = field.value.trim();
      const problem = this.names.includes(name)
        ? "There is a file of that name."
        : "Give a plain name, such as list.h.";
      const isRefused = name !== "" && (this.names.includes(name) || !isFileName(name));
      field.setCustomValidity(isRefused ? problem : "");
      if (isRefused) return void field.reportValidity();
      showField(false);
      if (name !== "") actions.add(name);
    });
  }

  /** The first file stays. */
  show(names: readonly string[], current: string): void {
    this.names = names;
    const hadFocus = byId("file-tabs").contains(document.activeElement);
    const tabs = names.map((name, index) => {
      const tab = withAttributes(
        button(".file", () => this.actions.open(name), name),
        { "aria-pressed": name === current },
      );
      const remover = withAttributes(
        button(".remove", () => this.actions.remove(name), "×"),
        { "aria-label": `Remove ${name}` },
      );
      return element("span", tab, index > 0 && name === current && remover);
    });
    fill(byId("file-tabs"), ...tabs);
    if (hadFocus) tabs[names.indexOf(current)].querySelector("button")?.focus();
  }
}
