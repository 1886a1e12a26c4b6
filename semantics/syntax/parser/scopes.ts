import { NONE } from "./lists.js";

/** Which names are typedef names at the point that parsing has reached (6.2.1, 6.7.8). */
export class Scopes {
  readonly typedefNames = new Set<string>();
  /** The names whose status each open scope reversed, outermost first. */
  private readonly reversed: string[] = [];
  /** Where each ordinary identifier was first declared, in any scope. It serves only to word errors. */
  readonly firstDeclared = new Map<string, number>();

  isTypedefName(name: string): boolean {
    return this.typedefNames.has(name);
  }

  declare(name: string, isTypedefName: boolean, position: number): void {
    if (!this.firstDeclared.has(name)) this.firstDeclared.set(name, position);
    if (this.typedefNames.has(name) === isTypedefName) return;
    this.reverse(name);
    this.reversed.push(name);
  }

  /** Opens a scope, and returns what `leave` needs to close it along with any still open inside it. */
  enter(): number {
    return this.reversed.length;
  }

  /** Returns the names that the scope gave another status. */
  leave(mark: number): readonly string[] {
    if (mark >= this.reversed.length) return NONE;
    const names = this.reversed.splice(mark);
    for (const name of names) this.reverse(name);
    return names;
  }

  private reverse(name: string): void {
    if (!this.typedefNames.delete(name)) this.typedefNames.add(name);
  }
}
